# What the five deployments have in common; kustomization.yaml merges it into each.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      volumes:
        - name: tmp
          emptyDir: {}
        # A private authority's certificate for PostgreSQL or RabbitMQ, if there is one.
        - name: authorities
          configMap: {name: replan-authorities, optional: true}
      containers:
        - name: service
          image: replan
          ports:
            - containerPort: 8080
          envFrom:
            - configMapRef: {name: replan}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: authorities, mountPath: /etc/replan, readOnly: true}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          startupProbe:
            httpGet: {path: /health/live, port: 8080}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /health/live, port: 8080}
            timeoutSeconds: 5
