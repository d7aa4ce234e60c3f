apiVersion: apps/v1
kind: Deployment
metadata:
  name: replan-rescheduling
spec:
  replicas: 2
  selector:
    matchLabels: {app: replan, service: rescheduling}
  template:
    metadata:
      labels: {app: replan, service: rescheduling}
    spec:
      containers:
        - name: service
          command: [dotnet, Replan.Rescheduling.dll]
          env:
            - {name: REPLAN_SERVICE_SECRET, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_SERVICE_SECRET}}}
            - {name: REPLAN_POSTGRES, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_POSTGRES}}}
            - {name: REPLAN_RABBITMQ, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_RABBITMQ}}}
            - {name: REPLAN_SIGNING_SECRET, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_SIGNING_SECRET, optional: true}}}
          readinessProbe:
            httpGet: {path: /health/ready, port: 8080}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {cpu: "2", memory: 4Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: replan-rescheduling
spec:
  selector: {app: replan, service: rescheduling}
  ports:
    - port: 8080
