apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ecosweep

resources:
  - namespace.yaml
  - nats.yaml
  - network-policy.yaml
  - coordinator.yaml
  - workers.yaml

secretGenerator:
  # Replace this before you deploy, for instance with: openssl rand -hex 24
  - name: ecosweep-token
    literals: [ECOSWEEP_TOKEN=replace-this-token]

configMapGenerator:
  - name: ecosweep-settings
    literals:
      - ECOSWEEP_NATS=nats://ecosweep-nats:4222
      - ECOSWEEP_CONNECT_TIMEOUT=10m # the broker's volume may be slow to come
      - ECOSWEEP_LOG_FORMAT=json
      - ECOSWEEP_METRICS=0.0.0.0:9090
      - ECOSWEEP_WORKER_TIMEOUT=30m # the coordinator's wait for a worker
      - STUDY_NAME=study
  - name: ecosweep-study
    files: [study/study.yaml, study/model.lp]
