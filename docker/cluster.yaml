# Written by dcatalyst deploy.
format_version: 1
agents:
  - "agent-0:7400"
  - "agent-1:7400"
  - "agent-2:7400"
  - "agent-3:7400"
edges: [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]
tls: "certs/launcher"
