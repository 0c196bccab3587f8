# Written by dcatalyst deploy.
format_version: 1
agents:
  - "site-a.example:7400"
  - "192.0.2.7:7500"
  - "[2001:db8::1]:7400"
edges: [[0, 1], [1, 2]]
tls: "certs/launcher"
