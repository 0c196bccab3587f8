# The demo on a single small node, such as kind's or minikube's.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - path: small.yaml
