apiVersion: v1
kind: Namespace
metadata:
  name: dcatalyst
  labels:
    pod-security.kubernetes.io/enforce: restricted
