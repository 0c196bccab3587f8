# Written by dcatalyst deploy.
# The launcher may call the agents, an agent its neighbours, and all of them DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-default
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst"}
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{protocol: UDP, port: 53}, {protocol: TCP, port: 53}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-launcher
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
  policyTypes: [Egress]
  egress:
    - ports: [{protocol: TCP, port: 7400}]
      to:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: agent}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-agent-0
spec:
  podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{protocol: TCP, port: 7400}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
  egress:
    - ports: [{protocol: TCP, port: 7400}]
      to:
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-agent-1
spec:
  podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{protocol: TCP, port: 7400}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
  egress:
    - ports: [{protocol: TCP, port: 7400}]
      to:
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-agent-2
spec:
  podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{protocol: TCP, port: 7400}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
  egress:
    - ports: [{protocol: TCP, port: 7400}]
      to:
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: dcatalyst-agent-3
spec:
  podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-3}}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{protocol: TCP, port: 7400}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
  egress:
    - ports: [{protocol: TCP, port: 7400}]
      to:
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-0}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-1}}
        - podSelector: {matchLabels: {statefulset.kubernetes.io/pod-name: dcatalyst-agent-2}}
