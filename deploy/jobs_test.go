package deploy

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// node stands in for the kubelet: it runs the pods that the job controller makes in one namespace
// as processes, and reports how they end.
type node struct {
	*localCluster
	api       *controlPlane
	namespace string
	// held names a Job whose pods are not started yet.
	held    string
	running map[string]pod
	started map[string]bool
	exits   chan podExit
}

type podExit struct {
	name   string
	status int
}

// deploy applies an overlay as the manual does, in a namespace of its own, and expects kubectl's status.
func (k *controlPlane) deploy(t *testing.T, overlay string, status int) *node {
	namespace, folder := filepath.Base(t.Name()), filepath.Join(overlay, "..", "placed")
	check(t, os.Mkdir(folder, 0o700))
	check(t, os.WriteFile(filepath.Join(folder, "kustomization.yaml"), fmt.Appendf(nil, `
resources: [../mine]
namespace: %s
patches:
  - target: {kind: Job, name: ecosweep-workers}
    patch: '[{"op": "replace", "path": "/spec/parallelism", "value": 2}]'
`, namespace), 0o600))
	k.kubectl(t, "apply", "--server-side", "-k", folder).wantStatus(t, status)
	n := &node{
		localCluster: newLocalCluster(t, folder), api: k, namespace: namespace,
		running: map[string]pod{}, started: map[string]bool{}, exits: make(chan podExit, 1000),
	}
	n.objects = slices.DeleteFunc(n.objects, func(object metav1.Object) bool {
		_, isMap := object.(*corev1.ConfigMap)
		return isMap && k.request(t, http.MethodGet, n.path("configmaps/"+object.GetName()), "", nil) == http.StatusNotFound
	})
	n.startReady(brokerName)
	return n
}

func (n *node) path(resource string) string {
	return "/api/v1/namespaces/" + n.namespace + "/" + resource
}

// shortenIdleExit spares the workers that start from here on a wait of minutes.
func (n *node) shortenIdleExit() {
	args := n.container(workersName).Args
	args[slices.Index(args, "--idle-exit")+1] = "2s"
}

// runUntil runs pods until done.
func (n *node) runUntil(what string, done func() bool) {
	n.Helper()
	await(n.T, what, func() bool {
		time.Sleep(200 * time.Millisecond) // each round costs the API server a listing
		n.reportExits()
		n.syncPods()
		return done()
	})
}

func (n *node) syncPods() {
	var pods corev1.PodList
	n.api.request(n.T, http.MethodGet, n.path("pods"), "", &pods)
	for _, object := range pods.Items {
		job := object.Labels[batchv1.JobNameLabel]
		if p, runs := n.running[object.Name]; runs && object.DeletionTimestamp != nil {
			_ = p.Process.Signal(syscall.SIGTERM) // it may have just ended
		}
		if job == "" || job == n.held || n.started[object.Name] {
			continue
		}
		p := n.start(job)
		n.running[object.Name], n.started[object.Name] = p, true
		n.setStatus(object.Name, `"phase": "Running"`)
		go func() { n.exits <- podExit{object.Name, p.status()} }()
	}
}

func (n *node) reportExits() {
	for len(n.exits) > 0 {
		exit, phase := <-n.exits, corev1.PodFailed
		if exit.status == 0 {
			phase = corev1.PodSucceeded
		}
		if exit.status < 0 {
			exit.status = 128 + int(syscall.SIGKILL)
		}
		n.setStatus(exit.name, fmt.Sprintf(`"phase": %q, "containerStatuses": [{"name": %q, "state": {"terminated": {"exitCode": %d, "finishedAt": %q}}}]`,
			phase, n.container(n.running[exit.name].workload).Name, exit.status, time.Now().Format(time.RFC3339)))
		delete(n.running, exit.name)
	}
}

func (n *node) setStatus(name, fields string) {
	if code := n.api.request(n.T, http.MethodPatch, n.path("pods/"+name+"/status"), `{"status": {`+fields+`}}`, nil); code != http.StatusOK {
		n.Fatalf("setting %s on %s: status %d", fields, name, code)
	}
}

// awaitPods waits for so many running pods of a Job to have logged a text.
func (n *node) awaitPods(job string, count int, text string) (found []pod) {
	n.Helper()
	n.runUntil(job+" to say "+text, func() bool {
		found = nil
		for _, p := range n.running {
			if p.workload == job && strings.Contains(p.log(n.T), text) {
				found = append(found, p)
			}
		}
		return len(found) == count
	})
	return found
}

// workersFirst holds the coordinator until both workers listen, so that neither misses a short study.
func (n *node) workersFirst() []pod {
	n.held = coordinatorName
	workers := n.awaitPods(workersName, 2, "ready for studies")
	n.held = ""
	n.shortenIdleExit()
	return workers
}

func (n *node) job(name string) (job batchv1.Job) {
	n.api.request(n.T, http.MethodGet, "/apis/batch/v1/namespaces/"+n.namespace+"/jobs/"+name, "", &job)
	return job
}

// wantEnding waits for both Jobs to end: the workers' as complete, the coordinator's as given, after so many pods.
func (n *node) wantEnding(coordinator batchv1.JobConditionType, pods int32) {
	n.Helper()
	for name, want := range map[string]batchv1.JobConditionType{coordinatorName: coordinator, workersName: batchv1.JobComplete} {
		var got batchv1.JobConditionType
		n.runUntil(name+" to end", func() bool {
			for _, condition := range n.job(name).Status.Conditions {
				got = condition.Type
			}
			return got == batchv1.JobComplete || got == batchv1.JobFailed
		})
		if got != want {
			n.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	if status := n.job(coordinatorName).Status; status.Succeeded+status.Failed != pods || len(n.running) > 0 {
		n.Errorf("the coordinator's Job is %+v, want %d pods; %d pods still run", status, pods, len(n.running))
	}
}

// HiGHS refuses the second scenario's coefficient.
const (
	modelWithErrorRows = "Minimize\n cost: x\nSubject To\n need: x >= 1\nEnd\n"
	studyWithErrorRows = `{model: {kind: file, path: model.lp}, scenarios: {design: grid, vary: {"coef[need,x]": {values: [1, 1e18]}}}}`
)

// endlessOverlay has a study that no test waits for.
func endlessOverlay(t *testing.T) string {
	overlay := overlayOfSize(t, 0, false)
	lengthen(t, overlay, endless)
	return overlay
}

func TestEveryEndingEndsBothJobs(t *testing.T) {
	api := startControlPlane(t)
	for name, test := range map[string]func(*testing.T){
		"finished-despite-a-crashed-worker": func(t *testing.T) {
			n := api.deploy(t, overlayOfSize(t, 900<<10, false), 0)
			workers := n.workersFirst()
			n.held = coordinatorName
			check(t, workers[0].Process.Signal(syscall.SIGQUIT)) // Go exits with 2, as on a panic
			n.runUntil("the crash to count", func() bool { return n.job(workersName).Status.Failed == 1 })
			n.held = ""
			n.wantEnding(batchv1.JobComplete, 1)
			workers[0].wantStatus(t, 2)
			workers[1].wantStatus(t, 0)
			wantTablesOfALocalRun(t, n.results())
		},
		"error-rows": func(t *testing.T) {
			n := api.deploy(t, manualsOverlay(t, studyWithErrorRows, modelWithErrorRows, false), 0)
			n.workersFirst()
			n.wantEnding(batchv1.JobFailed, 1)
			_, err := os.Stat(filepath.Join(n.results(), "results.arrow"))
			check(t, err)
		},
		"cancelled-after-a-killed-coordinator": func(t *testing.T) {
			n := api.deploy(t, endlessOverlay(t), 0)
			n.awaitPods(workersName, 2, "serving the study")
			check(t, n.awaitPods(coordinatorName, 1, "connected")[0].Process.Kill())
			n.awaitPods(workersName, 2, "restarted")
			startContainer(t, []string{"cancel", "study"}, n.environment(n.container(workersName)),
				"//"+brokerName+":", "//"+n.brokerHost+":").wantStatus(t, 0)
			n.wantEnding(batchv1.JobFailed, 2)
		},
		"no-workers": func(t *testing.T) {
			n := api.deploy(t, overlayOfSize(t, 0, false), 0)
			settings := find[*corev1.ConfigMap](t, n.objects, n.container(coordinatorName).EnvFrom[0].ConfigMapRef.Name).Data
			settings["ECOSWEEP_WORKER_TIMEOUT"] = strings.Replace(settings["ECOSWEEP_WORKER_TIMEOUT"], "30m", "1s", 1)
			n.held = workersName
			n.runUntil("the coordinator to give up", func() bool { return n.job(coordinatorName).Status.Failed == 1 })
			n.held = ""
			n.shortenIdleExit()
			n.wantEnding(batchv1.JobFailed, 1)
		},
		"too-large-for-a-configmap": func(t *testing.T) {
			n := api.deploy(t, overlayOfSize(t, 2<<20, false), 1)
			n.shortenIdleExit()
			n.wantEnding(batchv1.JobFailed, 1)
		},
		"large-on-a-volume": func(t *testing.T) {
			api.kubectl(t, "apply", "-f", absolute(t, "kubernetes/base/namespace.yaml")).wantStatus(t, 0)
			await(t, "the namespace's service account", func() bool {
				return api.request(t, http.MethodGet, "/api/v1/namespaces/ecosweep/serviceaccounts/default", "", nil) == http.StatusOK
			})
			api.kubectl(t, "apply", "-f", absolute(t, uploadFile), "-f", absolute(t, "kubernetes/fetch-results.yaml")).wantStatus(t, 0)
			overlay := overlayOfSize(t, 5<<20, true)
			n := api.deploy(t, overlay, 0)
			n.upload(overlay)
			n.workersFirst()
			n.wantEnding(batchv1.JobComplete, 1)
			wantTablesOfALocalRun(t, n.results())
		},
	} {
		t.Run(name, test)
	}
}
