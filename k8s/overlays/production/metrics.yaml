apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-metrics
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/component: agent}
  policyTypes: [Ingress]
  ingress:
    - ports: [{protocol: TCP, port: 7402}]
      from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
