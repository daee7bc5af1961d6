# The embedded cluster listens on loopback only, on free ports.
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
rest.bind-port: 0
jobmanager.bind-host: 127.0.0.1
jobmanager.rpc.address: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
taskmanager.host: 127.0.0.1

# What Flink's stock task manager of 1728m has. An embedded cluster does not work these out itself.
taskmanager.memory.managed.size: 512m
taskmanager.memory.network.min: 128m
taskmanager.memory.network.max: 128m
