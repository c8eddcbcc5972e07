# A work-queue Job: it starts no more pods once one has succeeded. So a worker exits 0 only when the
# study has ended or, for a pod that starts after the end, when it has been absent for --idle-exit.
apiVersion: batch/v1
kind: Job
metadata:
  name: ecosweep-workers
spec:
  parallelism: 4
  backoffLimit: 100
  podReplacementPolicy: Failed
  # No exit status fails the Job, which would delete the healthy pods: even 2 may be one node's lack of memory.
  podFailurePolicy:
    rules:
      - action: Ignore # an eviction is no failure
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
  template:
    metadata:
      labels: {app.kubernetes.io/name: ecosweep, app.kubernetes.io/component: worker}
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
        - name: worker
          image: ecosweep:latest
          imagePullPolicy: IfNotPresent
          args: [worker, --study, $(STUDY_NAME), --slots, "2", --idle-exit, 15m]
          envFrom:
            - configMapRef: {name: ecosweep-settings}
            - secretRef: {name: ecosweep-token}
          ports:
            - {name: metrics, containerPort: 9090}
          readinessProbe:
            httpGet: {path: /healthz, port: metrics}
          resources:
            requests: {cpu: "2", memory: 1Gi} # a slot is one core
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
