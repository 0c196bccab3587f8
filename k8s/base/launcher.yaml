# Written by dcatalyst deploy.
# Holds the launcher's data/ and out/.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: dcatalyst-work
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 5Gi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: dcatalyst-launcher
spec:
  # A launcher that is killed is replaced, and --attach takes its job up. One that exits with a
  # verdict is not.
  backoffLimit: 6
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      - action: FailJob
        onExitCodes: {containerName: launcher, operator: In, values: [1, 2, 3, 4]}
  template:
    metadata:
      labels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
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
            - --for=launcher
            - --out=/etc/dcatalyst/tls
          volumeMounts:
            - {name: cluster, mountPath: /etc/dcatalyst/cluster, readOnly: true}
            - {name: seed, mountPath: /etc/dcatalyst/seed, readOnly: true}
            - {name: tls, mountPath: /etc/dcatalyst/tls}
      containers:
        - name: launcher
          image: "dcatalyst"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 250m, memory: 1024Mi}
            limits: {memory: 2048Mi}
          args:
            - "demo"
            - "--cluster=/etc/dcatalyst/cluster/cluster.yaml"
            - "--attach"
            - "--out=out"
            - "--peer-timeout=1h"
          workingDir: /work
          volumeMounts:
            - {name: work, mountPath: /work}
            - {name: tmp, mountPath: /tmp}
            - {name: cluster, mountPath: /etc/dcatalyst/cluster, readOnly: true}
            - {name: tls, mountPath: /etc/dcatalyst/tls, readOnly: true}
      volumes:
        - {name: work, persistentVolumeClaim: {claimName: dcatalyst-work}}
        - {name: tmp, emptyDir: {}}
        - {name: cluster, configMap: {name: dcatalyst-cluster}}
        - {name: seed, secret: {secretName: dcatalyst-seed, items: [{key: token, path: token}]}}
        - {name: tls, emptyDir: {medium: Memory}}
