# A volume for studies that are too large for a ConfigMap, and a pod through which kubectl cp fills it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: ecosweep-studies
  namespace: ecosweep
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 5Gi}
---
apiVersion: v1
kind: Pod
metadata:
  name: ecosweep-upload
  namespace: ecosweep
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  enableServiceLinks: false
  securityContext:
    runAsNonRoot: true
    runAsUser: 65532
    runAsGroup: 65532
    fsGroup: 65532
    seccompProfile: {type: RuntimeDefault}
  containers:
    - name: wait
      image: busybox:1.37
      command: [sleep, "3600"]
      resources:
        requests: {cpu: 50m, memory: 32Mi}
        limits: {memory: 128Mi}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: {drop: [ALL]}
      volumeMounts:
        - {name: studies, mountPath: /study}
  volumes:
    - name: studies
      persistentVolumeClaim: {claimName: ecosweep-studies}
