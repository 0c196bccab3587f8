# Written by dcatalyst deploy.
# Runs a command in a pod that has the launcher's volume and key, such as
#   sh shell.sh dcatalyst status --cluster /etc/dcatalyst/cluster/cluster.yaml
# For another namespace or context, set KUBECTL, as in KUBECTL='kubectl -n training'.
set -eu
kubectl=${KUBECTL:-kubectl}

# The agents' image, since an overlay may have changed it.
image=$($kubectl get statefulset dcatalyst-agent -o 'jsonpath={.spec.template.spec.containers[0].image}')
applied=$($kubectl set image --local -o yaml -f "$(dirname "$0")/shell.yaml" "*=$image" | $kubectl apply -f -)
# The pod holds the volume, which kubectl delete -k would wait for. Whoever has made it removes it.
case $applied in
  *unchanged | *configured) ;;
  *)
    trap '$kubectl delete job dcatalyst-shell >&2' EXIT
    trap 'exit 130' HUP INT TERM
    ;;
esac

tries=0
until log=$($kubectl exec job/dcatalyst-shell -c shell -- true 2>&1); do
  if [ $((tries += 1)) -gt 150 ]; then
    echo "error: job/dcatalyst-shell has not started within 5 minutes: $log" >&2
    exit 4
  fi
  sleep 2
done
$kubectl exec job/dcatalyst-shell -c shell -- "$@"
