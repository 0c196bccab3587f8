apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dcatalyst-agent
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "7402"
    spec:
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/component: agent}
      containers:
        - name: agent
          resources:
            requests: {cpu: "1", memory: 2Gi}
