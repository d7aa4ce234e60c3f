# KEDA runs a worker for each long solve, or each ten re-plans, that wait or run.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: replan-scaler
spec:
  secretTargetRef:
    - {parameter: token, name: replan-scaler, key: key}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: replan-solver
spec:
  scaleTargetRef: {name: replan-solver}
  # One always runs: it answers what-ifs, and a re-plan should not wait for a pod to start.
  minReplicaCount: 1
  maxReplicaCount: 10
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # Kubernetes may remove a busy pod rather than an idle one, and a solve may take 15 minutes.
        scaleDown: {stabilizationWindowSeconds: 900}
  # KEDA calls from its own namespace, so both addresses must name Replan's in place of "default".
  triggers:
    - type: metrics-api
      metadata:
        url: http://replan-gateway.default.svc:8080/api/v1/solves
        valueLocation: longSolves
        targetValue: "1"
        authMode: bearer
      authenticationRef: {name: replan-scaler}
    - type: metrics-api
      metadata:
        url: http://replan-gateway.default.svc:8080/api/v1/solves
        valueLocation: replans
        targetValue: "10"
        authMode: bearer
      authenticationRef: {name: replan-scaler}
