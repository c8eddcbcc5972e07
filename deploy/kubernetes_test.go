package deploy

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/util/intstr"
)

// localCluster runs the manifests' pods as processes. A pod's address is a loopback address, and
// a volume is a folder.
type localCluster struct {
	*testing.T
	objects    manifests
	claims     map[string]string
	brokerHost string
}

const (
	brokerName      = "ecosweep-nats"
	coordinatorName = "ecosweep-coordinator"
	workersName     = "ecosweep-workers"
	uploadFile      = "kubernetes/upload-study.yaml"
)

func newLocalCluster(t *testing.T, folder string) *localCluster {
	c := &localCluster{T: t, objects: append(render(t, folder), readManifests(t, uploadFile)...), claims: map[string]string{}, brokerHost: newHost(t)}
	for _, claim := range all[*corev1.PersistentVolumeClaim](c.objects) {
		c.claims[claim.Name] = t.TempDir()
	}
	for _, claim := range find[*appsv1.StatefulSet](t, c.objects, brokerName).Spec.VolumeClaimTemplates {
		c.claims[claim.Name] = t.TempDir()
	}
	for _, port := range find[*corev1.Service](t, c.objects, brokerName).Spec.Ports {
		if target := c.port(brokerName, port.TargetPort); target != port.Port {
			t.Fatalf("the service's port %d leads to port %d", port.Port, target)
		}
	}
	return c
}

func (c *localCluster) container(workload string) corev1.Container {
	return c.objects.pods()[workload].Spec.Containers[0]
}

func (c *localCluster) port(workload string, named intstr.IntOrString) int32 {
	ports := c.container(workload).Ports
	i := slices.IndexFunc(ports, func(port corev1.ContainerPort) bool { return port.Name == named.StrVal })
	if i < 0 {
		c.Fatalf("%s has no port called %s", workload, named.StrVal)
	}
	return ports[i].ContainerPort
}

func (c *localCluster) environment(container corev1.Container) map[string]string {
	env := map[string]string{}
	for _, source := range container.EnvFrom {
		if source.SecretRef != nil {
			for name, value := range find[*corev1.Secret](c.T, c.objects, source.SecretRef.Name).Data {
				env[name] = string(value)
			}
			continue
		}
		for name, value := range find[*corev1.ConfigMap](c.T, c.objects, source.ConfigMapRef.Name).Data {
			env[name] = value
		}
	}
	return env
}

// folderOf lays a ConfigMap out as the kubelet does, with each file behind links.
func (c *localCluster) folderOf(pod corev1.PodSpec, volumeName string) string {
	claim := volumeName
	for _, volume := range pod.Volumes {
		switch {
		case volume.Name != volumeName:
		case volume.PersistentVolumeClaim != nil:
			claim = volume.PersistentVolumeClaim.ClaimName
		default:
			dir, hidden := c.TempDir(), c.TempDir()
			check(c.T, os.Symlink(hidden, filepath.Join(dir, "..data")))
			if is(volume.ConfigMap.Optional, true) && !c.objects.has(volume.ConfigMap.Name) {
				return dir
			}
			for name, text := range find[*corev1.ConfigMap](c.T, c.objects, volume.ConfigMap.Name).Data {
				check(c.T, os.WriteFile(filepath.Join(hidden, name), []byte(text), 0o400))
				check(c.T, os.Symlink(filepath.Join("..data", name), filepath.Join(dir, name)))
			}
			return dir
		}
	}
	if c.claims[claim] == "" {
		c.Fatalf("there is no claim %s", claim)
	}
	return c.claims[claim]
}

// pod is a process and its address.
type pod struct {
	process
	workload, host string
}

func (c *localCluster) start(workload string) pod {
	host, container := c.brokerHost, c.container(workload)
	if workload != brokerName {
		host = newHost(c.T)
	}
	places := []string{"0.0.0.0", host, "//" + brokerName + ":", "//" + c.brokerHost + ":"}
	for _, mount := range container.VolumeMounts {
		places = append(places, mount.MountPath+"/", c.folderOf(c.objects.pods()[workload].Spec, mount.Name)+"/")
	}
	env, args := c.environment(container), slices.Clone(container.Args)
	for i := range args {
		for name, value := range env {
			args[i] = strings.ReplaceAll(args[i], "$("+name+")", value)
		}
	}
	return pod{startContainer(c.T, args, env, places...), workload, host}
}

func (c *localCluster) startReady(workload string) pod {
	p, probe := c.start(workload), c.container(workload).ReadinessProbe.HTTPGet
	await(c.T, workload+" to be ready", func() bool { return c.get(p, probe.Port, probe.Path) != nil })
	return p
}

func (c *localCluster) get(p pod, port intstr.IntOrString, path string) []byte {
	return get(fmt.Sprintf("http://%s:%d%s", p.host, c.port(p.workload, port), path))
}

func (c *localCluster) results() string { return filepath.Join(c.claims["ecosweep-results"], "study") }

// scalerValue is what KEDA's metrics-api scaler reads from a coordinator's pod, through its Service.
func (c *localCluster) scalerValue(coordinator pod) (value float64, answered bool) {
	trigger := all[*scaledObject](c.objects)[0].Spec.Triggers[0].Metadata
	address, err := url.Parse(trigger["url"])
	check(c.T, err)
	service := find[*corev1.Service](c.T, c.objects, coordinatorName)
	port := service.Spec.Ports[0]
	if want := fmt.Sprintf("%s.%s.svc:%d", service.Name, service.Namespace, port.Port); address.Host != want {
		c.Fatalf("the scaler asks %s, want %s", address.Host, want)
	}
	sample := regexp.MustCompile("(?m)^" + trigger["valueLocation"] + " (.*)$").FindSubmatch(c.get(coordinator, port.TargetPort, address.Path))
	if sample == nil {
		return 0, false
	}
	value, err = strconv.ParseFloat(string(sample[1]), 64)
	check(c.T, err)
	return value, true
}

// upload does what the manual's kubectl cp does.
func (c *localCluster) upload(folder string) {
	uploader := c.objects.pods()["ecosweep-upload"].Spec
	volume := c.folderOf(uploader, uploader.Containers[0].VolumeMounts[0].Name)
	check(c.T, os.CopyFS(filepath.Join(volume, "study"), os.DirFS(folder)))
}

func TestJobsCompleteDespiteEvictions(t *testing.T) {
	c := newLocalCluster(t, "kubernetes")
	c.startReady(brokerName)
	evict := func(p pod) {
		if c.get(p, intstr.FromString("metrics"), "/metrics") == nil {
			t.Errorf("%s serves no metrics", p.workload)
		}
		check(t, p.Process.Signal(syscall.SIGTERM))
		p.wantStatus(t, 143) // with 0, its Job would start no other pod
	}

	evict(c.startReady(workersName))
	coordinator := c.startReady(coordinatorName)
	coordinator.awaitLog(t, "waiting")
	evict(coordinator)

	// A second worker could miss so short a study, and would then wait for --idle-exit.
	worker := c.startReady(workersName)
	c.start(coordinatorName).wantStatus(t, 0)
	worker.wantStatus(t, 0)
	c.start(coordinatorName).wantStatus(t, 0) // evicted after its last write
	wantTablesOfALocalRun(t, c.results())
}

func TestScalerSeesTheTasksOnlyWhileTheStudyRuns(t *testing.T) {
	c := newLocalCluster(t, "kubernetes/keda")
	c.startReady(brokerName)
	coordinator := c.start(coordinatorName)
	await(t, "the scaler to see tasks", func() bool {
		tasks, _ := c.scalerValue(coordinator)
		return tasks > 0
	})
	c.start(workersName)
	coordinator.wantStatus(t, 0)
	wantTablesOfALocalRun(t, c.results())

	scaler := all[*scaledObject](c.objects)[0].Spec
	if _, answered := c.scalerValue(coordinator); answered || scaler.Fallback.Replicas != scaler.MinReplicaCount {
		t.Errorf("after the study: answered %t, with a fallback on %d pods", answered, scaler.Fallback.Replicas)
	}
}

// overlayOfSize is the manual's overlay for the base's study, with comments to fill its model out.
func overlayOfSize(t *testing.T, bytes int, onVolume bool) string {
	study, err := os.ReadFile(filepath.Join(studyFolder, "study.yaml"))
	check(t, err)
	model, err := os.ReadFile(filepath.Join(studyFolder, "model.lp"))
	check(t, err)
	const comment = "\\ a line that only takes up room\n"
	return manualsOverlay(t, string(study), strings.Repeat(comment, bytes/len(comment))+string(model), onVolume)
}

func TestALargeStudyRunsFromAVolume(t *testing.T) {
	overlay := overlayOfSize(t, 5<<20, true)
	c := newLocalCluster(t, overlay)
	if maps := all[*corev1.ConfigMap](c.objects); len(maps) != 1 {
		t.Errorf("there are %d ConfigMaps, want only the settings", len(maps))
	}
	c.upload(overlay)
	c.startReady(brokerName)
	c.start(workersName)
	c.start(coordinatorName).wantStatus(t, 0)
	wantTablesOfALocalRun(t, c.results())
}
