# Written by dcatalyst deploy.
# An idle pod with the launcher's volume and key, for an hour at most. shell.sh starts and ends it.
apiVersion: batch/v1
kind: Job
metadata:
  name: dcatalyst-shell
spec:
  backoffLimit: 0
  ttlSecondsAfterFinished: 0
  template:
    metadata:
      labels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
    spec:
      restartPolicy: Never
      terminationGracePeriodSeconds: 1
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      # While the launcher runs, its volume can be mounted on its node only.
      affinity:
        podAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "dcatalyst", app.kubernetes.io/component: launcher}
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
        - name: shell
          image: "dcatalyst"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 250m, memory: 1024Mi}
            limits: {memory: 2048Mi}
          command: [sleep, 1h]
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
