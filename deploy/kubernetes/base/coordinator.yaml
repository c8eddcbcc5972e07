# The coordinator keeps its checkpoint and output on a volume, so a new pod goes on where the last one stopped.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: ecosweep-results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 20Gi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: ecosweep-coordinator
spec:
  backoffLimit: 6
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - action: Ignore # an eviction is no failure
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      # With these the run has ended by itself, and a new pod would undo a cancel or find no workers.
      # Only a pod that was killed is replaced.
      - action: FailJob
        onExitCodes: {operator: In, values: [1, 2]}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ecosweep, app.kubernetes.io/component: coordinator}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9090"}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false # they would set ECOSWEEP_* variables
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: coordinator
          image: ecosweep:latest
          imagePullPolicy: IfNotPresent
          args: [run, /study/study.yaml, --name, $(STUDY_NAME), --out, /results/$(STUDY_NAME), --workers, "0", --resume]
          envFrom:
            - configMapRef: {name: ecosweep-settings}
            - secretRef: {name: ecosweep-token}
          ports:
            - {name: metrics, containerPort: 9090}
          readinessProbe:
            httpGet: {path: /healthz, port: metrics}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: study, mountPath: /study, readOnly: true}
            - {name: results, mountPath: /results}
      volumes:
        - name: study
          # If the ConfigMap was refused, the run ends for want of its study; a pod would wait for ever.
          configMap: {name: ecosweep-study, optional: true}
        - name: results
          persistentVolumeClaim: {claimName: ecosweep-results}
