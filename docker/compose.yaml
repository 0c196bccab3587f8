# Written by dcatalyst deploy.
# Run it with: docker compose up --exit-code-from launcher
services:
  # Makes keys for all services if one of them lacks a valid key, and an out/ that both you and the
  # launcher may write. It then stays up, since any container that ends would end the run.
  certificates:
    image: "dcatalyst"
    build: {context: "..", dockerfile: docker/Dockerfile}
    entrypoint:
      - sh
      - -ec
      - |
        for member in /certs/*; do
          if ! cmp -s "$$member/ca.crt" /certs/launcher/ca.crt ||
            test -z "$$(find "$$member" -name tls.key -mtime -729)"; then
            dcatalyst certificates --cluster cluster.yaml --out /certs
            break
          fi
        done
        chown -R 10001:10001 /certs/*
        mkdir -p out
        chown "$$(stat -c %u .):10001" out
        chmod 775 out
        touch /tmp/ready
        exec sleep infinity
    user: "0:0"
    init: true
    network_mode: none
    read_only: true
    cap_drop: [ALL]
    cap_add: [CHOWN, DAC_OVERRIDE, FOWNER]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    volumes:
      - .:/work:z
      - certs-agent-0:/certs/agent-0
      - certs-agent-1:/certs/agent-1
      - certs-agent-2:/certs/agent-2
      - certs-agent-3:/certs/agent-3
      - certs-launcher:/certs/launcher
    healthcheck:
      test: [CMD, test, -e, /tmp/ready]
      interval: 2s
      retries: 60

  agent-0:
    image: "dcatalyst"
    command:
      - "agent"
      - "--listen=0.0.0.0:7400"
      - "--state=/var/lib/dcatalyst"
      - "--tls=/etc/dcatalyst/tls"
      - "--metrics=0.0.0.0:7402"
      - "--deployment=99e74e36f920"
    user: "${DCATALYST_USER:-10001:10001}"
    restart: on-failure
    mem_limit: 2048m
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: ["/tmp:exec"]
    volumes:
      - state-agent-0:/var/lib/dcatalyst
      - certs-agent-0:/etc/dcatalyst/tls:ro
    depends_on:
      certificates: {condition: service_healthy}
    labels: {dcatalyst.deployment: "e3b0c44298fc"}

  agent-1:
    image: "dcatalyst"
    command:
      - "agent"
      - "--listen=0.0.0.0:7400"
      - "--state=/var/lib/dcatalyst"
      - "--tls=/etc/dcatalyst/tls"
      - "--metrics=0.0.0.0:7402"
      - "--deployment=99e74e36f920"
    user: "${DCATALYST_USER:-10001:10001}"
    restart: on-failure
    mem_limit: 2048m
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: ["/tmp:exec"]
    volumes:
      - state-agent-1:/var/lib/dcatalyst
      - certs-agent-1:/etc/dcatalyst/tls:ro
    depends_on:
      certificates: {condition: service_healthy}
    labels: {dcatalyst.deployment: "e3b0c44298fc"}

  agent-2:
    image: "dcatalyst"
    command:
      - "agent"
      - "--listen=0.0.0.0:7400"
      - "--state=/var/lib/dcatalyst"
      - "--tls=/etc/dcatalyst/tls"
      - "--metrics=0.0.0.0:7402"
      - "--deployment=99e74e36f920"
    user: "${DCATALYST_USER:-10001:10001}"
    restart: on-failure
    mem_limit: 2048m
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: ["/tmp:exec"]
    volumes:
      - state-agent-2:/var/lib/dcatalyst
      - certs-agent-2:/etc/dcatalyst/tls:ro
    depends_on:
      certificates: {condition: service_healthy}
    labels: {dcatalyst.deployment: "e3b0c44298fc"}

  agent-3:
    image: "dcatalyst"
    command:
      - "agent"
      - "--listen=0.0.0.0:7400"
      - "--state=/var/lib/dcatalyst"
      - "--tls=/etc/dcatalyst/tls"
      - "--metrics=0.0.0.0:7402"
      - "--deployment=99e74e36f920"
    user: "${DCATALYST_USER:-10001:10001}"
    restart: on-failure
    mem_limit: 2048m
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: ["/tmp:exec"]
    volumes:
      - state-agent-3:/var/lib/dcatalyst
      - certs-agent-3:/etc/dcatalyst/tls:ro
    depends_on:
      certificates: {condition: service_healthy}
    labels: {dcatalyst.deployment: "e3b0c44298fc"}

  launcher:
    image: "dcatalyst"
    command:
      - "demo"
      - "--cluster=cluster.yaml"
      - "--attach"
      - "--out=out"
    user: "${DCATALYST_USER:-10001:10001}"
    restart: "no"
    mem_limit: 2048m
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    volumes:
      - ./cluster.yaml:/work/cluster.yaml:ro,z
      - certs-launcher:/work/certs/launcher:ro
      - ./out:/work/out:z
      - scratch:/tmp
    depends_on:
      - agent-0
      - agent-1
      - agent-2
      - agent-3

volumes:
  state-agent-0: {}
  state-agent-1: {}
  state-agent-2: {}
  state-agent-3: {}
  certs-agent-0: {}
  certs-agent-1: {}
  certs-agent-2: {}
  certs-agent-3: {}
  certs-launcher: {}
  scratch: {}
