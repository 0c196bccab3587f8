# Written by dcatalyst deploy.
apiVersion: v1
kind: Service
metadata:
  name: dcatalyst-agent
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: agent}
  ports:
    - {name: grpc, port: 7400}
    - {name: metrics, port: 7402}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dcatalyst-agent
spec:
  # cluster.yaml and network.yaml list the agents too: for another number, deploy again.
  replicas: 4
  serviceName: dcatalyst-agent
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: agent}
  template:
    metadata:
      labels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: agent}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: agent}
      initContainers:
        - name: certificates
          image: "dcatalyst"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 250m, memory: 1024Mi}
            limits: {memory: 2048Mi}
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
          args:
            - certificates
            - --cluster=/etc/dcatalyst/cluster/cluster.yaml
            - --authority-secret=/etc/dcatalyst/seed/token
            - --for=$(POD_NAME)
            - --out=/etc/dcatalyst/tls
          volumeMounts:
            - {name: cluster, mountPath: /etc/dcatalyst/cluster, readOnly: true}
            - {name: seed, mountPath: /etc/dcatalyst/seed, readOnly: true}
            - {name: tls, mountPath: /etc/dcatalyst/tls}
      containers:
        - name: agent
          image: "dcatalyst"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 250m, memory: 1024Mi}
            limits: {memory: 2048Mi}
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
          args:
            - "agent"
            - "--listen=0.0.0.0:7400"
            - "--state=/var/lib/dcatalyst"
            - "--tls=/etc/dcatalyst/tls"
            - "--metrics=0.0.0.0:7402"
            - "--deployment=99e74e36f920"
            - "--health=0.0.0.0:7401"
          ports:
            - {name: grpc, containerPort: 7400}
            - {name: health, containerPort: 7401}
            - {name: metrics, containerPort: 7402}
          startupProbe: {grpc: {port: 7401}, periodSeconds: 2, timeoutSeconds: 5, failureThreshold: 150}
          readinessProbe: {grpc: {port: 7401}, periodSeconds: 10, timeoutSeconds: 5}
          livenessProbe: {grpc: {port: 7401}, periodSeconds: 20, timeoutSeconds: 10, failureThreshold: 6}
          volumeMounts:
            - {name: state, mountPath: /var/lib/dcatalyst}
            - {name: tmp, mountPath: /tmp}
            - {name: tls, mountPath: /etc/dcatalyst/tls, readOnly: true}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: cluster, configMap: {name: dcatalyst-cluster}}
        - {name: seed, secret: {secretName: dcatalyst-seed, items: [{key: token, path: token}]}}
        - {name: tls, emptyDir: {medium: Memory}}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dcatalyst-agent
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: agent}
