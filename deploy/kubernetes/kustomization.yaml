# kubectl apply --server-side -k deploy/kubernetes runs the study in base/study. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [base]
