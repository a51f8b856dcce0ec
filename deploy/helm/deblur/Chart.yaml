apiVersion: v2
name: deblur
description: Deblur's APIs and workers, on a PostgreSQL database and an object store of your own.
type: application
version: 1.1.0
appVersion: 1.1.0
kubeVersion: ">=1.25.0-0"
