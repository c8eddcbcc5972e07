# The broker: NATS with JetStream, as built into ecosweep. Losing its volume loses no finished work.
apiVersion: v1
kind: Service
metadata:
  name: ecosweep-nats
spec:
  selector: {app.kubernetes.io/name: ecosweep, app.kubernetes.io/component: nats}
  ports:
    - {name: nats, port: 4222, targetPort: nats}
    - {name: monitor, port: 8222, targetPort: monitor}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ecosweep-nats
spec:
  serviceName: ecosweep-nats
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: ecosweep, app.kubernetes.io/component: nats}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ecosweep, app.kubernetes.io/component: nats}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false # they would set ECOSWEEP_* variables
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: nats
          image: ecosweep:latest
          imagePullPolicy: IfNotPresent
          args: [broker, --listen, "0.0.0.0:4222", --monitor, "0.0.0.0:8222", --store, /data/nats, --log-format, json]
          envFrom:
            - secretRef: {name: ecosweep-token}
          ports:
            - {name: nats, containerPort: 4222}
            - {name: monitor, containerPort: 8222}
          readinessProbe:
            httpGet: {path: /healthz, port: monitor}
          livenessProbe:
            httpGet: {path: /healthz, port: monitor} # the ports stay open when JetStream has stopped
            initialDelaySeconds: 30
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: store, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: store
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
