apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: ecosweep-workers
spec:
  scaleTargetRef: {name: ecosweep-workers}
  minReplicaCount: 1
  maxReplicaCount: 50
  # Only a running coordinator answers, so this is the number of pods between studies. KEDA's own
  # JetStream scaler will not do: it repeats the last lag of a stream that has been deleted.
  fallback: {failureThreshold: 3, replicas: 1}
  triggers:
    - type: metrics-api
      metricType: AverageValue
      metadata:
        url: http://ecosweep-coordinator.ecosweep.svc:9090/metrics
        format: prometheus
        valueLocation: ecosweep_tasks_open
        targetValue: "4" # open tasks a pod: one in each slot, and one waiting for it
---
apiVersion: v1
kind: Service
metadata:
  name: ecosweep-coordinator
spec:
  selector: {app.kubernetes.io/name: ecosweep, app.kubernetes.io/component: coordinator}
  ports:
    - {name: metrics, port: 9090, targetPort: metrics}
