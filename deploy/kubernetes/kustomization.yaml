# Bring PostgreSQL, RabbitMQ, KEDA, an ingress and the secrets "replan" and "replan-scaler"; see docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - gateway.yaml
  - catalog.yaml
  - rescheduling.yaml
  - solver.yaml
  - publishing.yaml
  - network-policy.yaml
  - solver-scaling.yaml
patches:
  - path: every-service.yaml
    target: {kind: Deployment}
images:
  - name: replan
    newTag: 0.3.0
configMapGenerator:
  - name: replan
    literals:
      - REPLAN_CATALOG_URL=http://replan-catalog:8080
      - REPLAN_RESCHEDULING_URL=http://replan-rescheduling:8080
      - REPLAN_SOLVER_URL=http://replan-solver:8080
      - REPLAN_PUBLISHING_URL=http://replan-publishing:8080
