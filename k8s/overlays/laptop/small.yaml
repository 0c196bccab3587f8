apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dcatalyst-agent
spec:
  template:
    spec:
      initContainers:
        - name: certificates
          resources:
            requests: {cpu: 50m, memory: 256Mi}
            limits: {memory: 512Mi}
      containers:
        - name: agent
          resources:
            requests: {cpu: 50m, memory: 256Mi}
            limits: {memory: 512Mi}
