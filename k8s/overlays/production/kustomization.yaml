# A namespace of its own, a node for each agent, and metrics open to Prometheus.
# For an image in a registry, run here: kustomize edit set image dcatalyst=REGISTRY/dcatalyst:TAG
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: dcatalyst
resources:
  - ../../base
  - namespace.yaml
  - metrics.yaml
patches:
  - path: spread.yaml
