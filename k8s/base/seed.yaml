# Written by dcatalyst deploy.
# Kubernetes fills this Secret with a token that is unique to the cluster and grants no role. Each
# pod's init container derives the same certificate authority from it, and issues that pod's key.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: dcatalyst-seed
automountServiceAccountToken: false
---
apiVersion: v1
kind: Secret
metadata:
  name: dcatalyst-seed
  annotations:
    kubernetes.io/service-account.name: dcatalyst-seed
type: kubernetes.io/service-account-token
