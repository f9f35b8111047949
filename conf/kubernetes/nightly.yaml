# UNTESTED: this has never been applied to a cluster. See docs/running/clusters.md.
# Change YOUR-IMAGE (twice) and the three s3a:// paths. The Secret dealsmith-s3 must hold
# AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, which spark-submit hands on to the executors.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: dealsmith
---
# The driver starts and removes its own executors.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: dealsmith
rules:
  - apiGroups: [""]
    resources: [pods, configmaps, services, persistentvolumeclaims]
    verbs: [create, get, list, watch, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: dealsmith
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: dealsmith
subjects:
  - kind: ServiceAccount
    name: dealsmith
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: dealsmith-nightly
spec:
  schedule: "15 */4 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      # The next scheduled run does the days that failed.
      backoffLimit: 0
      template:
        spec:
          serviceAccountName: dealsmith
          restartPolicy: Never
          containers:
            - name: driver
              image: YOUR-IMAGE
              resources:
                requests: {cpu: "1", memory: 3Gi}
              envFrom:
                - secretRef: {name: dealsmith-s3}
              env:
                - name: POD_NAME
                  valueFrom: {fieldRef: {fieldPath: metadata.name}}
                - name: POD_NAMESPACE
                  valueFrom: {fieldRef: {fieldPath: metadata.namespace}}
                - name: POD_IP
                  valueFrom: {fieldRef: {fieldPath: status.podIP}}
              command: [/opt/spark/bin/spark-submit]
              args:
                - --master=k8s://https://kubernetes.default.svc
                - --deploy-mode=client
                - --driver-memory=2g
                - --conf=spark.driver.host=$(POD_IP)
                - --conf=spark.kubernetes.driver.pod.name=$(POD_NAME)
                - --conf=spark.kubernetes.namespace=$(POD_NAMESPACE)
                - --conf=spark.kubernetes.container.image=YOUR-IMAGE
                - --conf=spark.executor.instances=2
                - --conf=spark.executor.cores=4
                - --conf=spark.executor.memory=4g
                - --class=dealsmith.cli.Main
                - local:///opt/dealsmith/dealsmith.jar
                - nightly
                - --input=s3a://logs/bids
                - --output=s3a://results/nights
                - --config=s3a://config/nightly.conf
