apiVersion: apps/v1
kind: Deployment
metadata:
  name: replan-gateway
spec:
  replicas: 2
  selector:
    matchLabels: {app: replan, service: gateway}
  template:
    metadata:
      labels: {app: replan, service: gateway}
    spec:
      containers:
        - name: service
          command: [dotnet, Replan.Gateway.dll]
          env:
            - {name: REPLAN_SERVICE_SECRET, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_SERVICE_SECRET}}}
            - {name: REPLAN_POSTGRES, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_POSTGRES}}}
            - {name: REPLAN_API_KEY, valueFrom: {secretKeyRef: {name: replan, key: REPLAN_API_KEY}}}
          # Its /health/ready covers all the services: one of them down should not take the others out of reach.
          readinessProbe:
            httpGet: {path: /health/self, port: 8080}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "100m", memory: 256Mi}
            limits: {cpu: "1", memory: 512Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: replan-gateway
spec:
  selector: {app: replan, service: gateway}
  ports:
    - port: 8080
