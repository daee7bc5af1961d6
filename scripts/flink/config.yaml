# The embedded cluster listens on loopback only, on free ports.
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
rest.bind-port: 0
jobmanager.bind-host: 127.0.0.1
jobmanager.rpc.address: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
taskmanager.host: 127.0.0.1

# More network buffers than an embedded cluster's default, as each shuffle needs its own.
taskmanager.memory.network.min: 256m
taskmanager.memory.network.max: 256m
