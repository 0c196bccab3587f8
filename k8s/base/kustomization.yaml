# Written by dcatalyst deploy.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - agents.yaml
  - launcher.yaml
  - network.yaml
  - seed.yaml
generatorOptions:
  # shell.yaml, which is applied on its own, refers to these by name.
  disableNameSuffixHash: true
configMapGenerator:
  - name: dcatalyst-cluster
    files: [cluster.yaml]
