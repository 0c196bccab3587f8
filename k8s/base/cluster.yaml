# Written by dcatalyst deploy.
format_version: 1
agents:
  - "dcatalyst-agent-0.dcatalyst-agent:7400"
  - "dcatalyst-agent-1.dcatalyst-agent:7400"
  - "dcatalyst-agent-2.dcatalyst-agent:7400"
  - "dcatalyst-agent-3.dcatalyst-agent:7400"
edges: [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]
tls: "/etc/dcatalyst/tls"
