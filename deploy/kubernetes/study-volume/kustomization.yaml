# Reads the study from the folder STUDY_NAME of the volume that ../upload-study.yaml fills, in place
# of a ConfigMap. List this under `components`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

patches:
  - patch: |-
      $patch: delete
      apiVersion: v1
      kind: ConfigMap
      metadata: {name: ecosweep-study, namespace: ecosweep}
  - target: {kind: Job, name: ecosweep-coordinator}
    patch: |-
      - {op: test, path: /spec/template/spec/volumes/0/name, value: study}
      - {op: replace, path: /spec/template/spec/volumes/0, value: {name: study, persistentVolumeClaim: {claimName: ecosweep-studies}}}
      - {op: test, path: /spec/template/spec/containers/0/args/1, value: /study/study.yaml}
      - {op: replace, path: /spec/template/spec/containers/0/args/1, value: /study/$(STUDY_NAME)/study.yaml}
