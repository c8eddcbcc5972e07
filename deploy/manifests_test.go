package deploy

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	appsv1 "k8s.io/api/apps/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	networkingv1 "k8s.io/api/networking/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"sigs.k8s.io/json"
	"sigs.k8s.io/kustomize/api/krusty"
	"sigs.k8s.io/kustomize/kyaml/filesys"
	"sigs.k8s.io/yaml"
)

// scaledObject is the part of KEDA's type that the manifest uses.
type scaledObject struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata"`
	Spec              struct {
		ScaleTargetRef struct {
			Name string `json:"name"`
		} `json:"scaleTargetRef"`
		MinReplicaCount int `json:"minReplicaCount"`
		MaxReplicaCount int `json:"maxReplicaCount"`
		Fallback        struct {
			FailureThreshold int `json:"failureThreshold"`
			Replicas         int `json:"replicas"`
		} `json:"fallback"`
		Triggers []struct {
			Type       string            `json:"type"`
			MetricType string            `json:"metricType"`
			Metadata   map[string]string `json:"metadata"`
		} `json:"triggers"`
	} `json:"spec"`
}

// manifests are decoded Kubernetes objects.
type manifests []metav1.Object

// decode is as strict as the API server: a field that is unknown, repeated or in the wrong case fails.
func decode(t *testing.T, document []byte) metav1.Object {
	t.Helper()
	var kind metav1.TypeMeta
	check(t, yaml.Unmarshal(document, &kind))
	object, known := map[string]metav1.Object{
		"v1 Namespace": &corev1.Namespace{}, "v1 Service": &corev1.Service{}, "v1 Secret": &corev1.Secret{},
		"v1 ConfigMap": &corev1.ConfigMap{}, "v1 PersistentVolumeClaim": &corev1.PersistentVolumeClaim{}, "v1 Pod": &corev1.Pod{},
		"apps/v1 StatefulSet": &appsv1.StatefulSet{}, "apps/v1 Deployment": &appsv1.Deployment{}, "batch/v1 Job": &batchv1.Job{},
		"networking.k8s.io/v1 NetworkPolicy": &networkingv1.NetworkPolicy{}, "keda.sh/v1alpha1 ScaledObject": &scaledObject{},
	}[kind.APIVersion+" "+kind.Kind]
	if !known {
		t.Fatalf("unknown type %v", kind)
	}
	asJSON, err := yaml.YAMLToJSONStrict(document)
	check(t, err)
	if faults, err := json.UnmarshalStrict(asJSON, object); err != nil || len(faults) > 0 {
		t.Fatalf("%v %v in\n%s", err, faults, document)
	}
	return object
}

// render does what `kubectl kustomize` does.
func render(t *testing.T, folder string) (objects manifests) {
	t.Helper()
	rendered, err := krusty.MakeKustomizer(krusty.MakeDefaultOptions()).Run(filesys.MakeFsOnDisk(), folder)
	check(t, err)
	for _, resource := range rendered.Resources() {
		document, err := resource.AsYAML()
		check(t, err)
		objects = append(objects, decode(t, document))
	}
	return objects
}

func readManifests(t *testing.T, path string) (objects manifests) {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	for document := range strings.SplitSeq(string(text), "\n---\n") {
		objects = append(objects, decode(t, []byte(document)))
	}
	return objects
}

func all[T metav1.Object](objects manifests) (found []T) {
	for _, object := range objects {
		if typed, ok := object.(T); ok {
			found = append(found, typed)
		}
	}
	return found
}

func find[T metav1.Object](t *testing.T, objects manifests, name string) T {
	t.Helper()
	candidates := all[T](objects)
	i := slices.IndexFunc(candidates, func(object T) bool { return object.GetName() == name })
	if i < 0 {
		t.Fatalf("%T has none called %s", candidates, name)
	}
	return candidates[i]
}

func (m manifests) has(name string) bool {
	return slices.ContainsFunc(m, func(object metav1.Object) bool { return object.GetName() == name })
}

// pods returns each workload's pod by the workload's name.
func (m manifests) pods() map[string]corev1.PodTemplateSpec {
	pods := map[string]corev1.PodTemplateSpec{}
	for _, object := range m {
		switch workload := object.(type) {
		case *batchv1.Job:
			pods[workload.Name] = workload.Spec.Template
		case *appsv1.StatefulSet:
			pods[workload.Name] = workload.Spec.Template
		case *appsv1.Deployment:
			pods[workload.Name] = workload.Spec.Template
		case *corev1.Pod:
			pods[workload.Name] = corev1.PodTemplateSpec{ObjectMeta: workload.ObjectMeta, Spec: workload.Spec}
		}
	}
	return pods
}

func is(flag *bool, want bool) bool { return flag != nil && *flag == want }

func TestPodsAreRestrictedAndSized(t *testing.T) {
	for _, objects := range []manifests{render(t, "kubernetes"), render(t, "kubernetes/keda"), readManifests(t, "kubernetes/fetch-results.yaml"), readManifests(t, uploadFile)} {
		for name, pod := range objects.pods() {
			container, security := pod.Spec.Containers[0], pod.Spec.SecurityContext
			for rule, met := range map[string]bool{
				"runs as no root":       is(security.RunAsNonRoot, true) && *security.RunAsUser != 0,
				"has a seccomp profile": security.SeccompProfile.Type == corev1.SeccompProfileTypeRuntimeDefault,
				"has no API token":      is(pod.Spec.AutomountServiceAccountToken, false),
				"has no service links":  is(pod.Spec.EnableServiceLinks, false),
				"cannot escalate":       is(container.SecurityContext.AllowPrivilegeEscalation, false),
				"has a read-only root":  is(container.SecurityContext.ReadOnlyRootFilesystem, true),
				"drops capabilities":    slices.Contains(container.SecurityContext.Capabilities.Drop, "ALL"),
				"requests resources":    !container.Resources.Requests.Cpu().IsZero() && !container.Resources.Requests.Memory().IsZero(),
			} {
				if !met {
					t.Errorf("%s: want a pod that %s", name, rule)
				}
			}
		}
	}
}

func TestOnlyARunThatHasEndedFailsAJob(t *testing.T) {
	objects := render(t, "kubernetes")
	for name, want := range map[string][]int32{coordinatorName: {1, 2}, workersName: nil} {
		job := find[*batchv1.Job](t, objects, name).Spec
		eviction := job.PodFailurePolicy.Rules[0]
		if eviction.Action != batchv1.PodFailurePolicyActionIgnore || eviction.OnPodConditions[0].Type != corev1.DisruptionTarget {
			t.Errorf("%s: the first rule is %v", name, eviction)
		}
		var fatal []int32
		for _, rule := range job.PodFailurePolicy.Rules {
			if rule.Action == batchv1.PodFailurePolicyActionFailJob {
				fatal = append(fatal, rule.OnExitCodes.Values...)
			}
		}
		if !slices.Equal(fatal, want) {
			t.Errorf("%s fails on the statuses %v, want %v", name, fatal, want)
		}
		if job.Template.Spec.RestartPolicy != corev1.RestartPolicyNever || job.Completions != nil {
			t.Errorf("%s: a failure policy needs restartPolicy Never, and a work queue no completions", name)
		}
	}
}

func TestSelectorsFindTheirPods(t *testing.T) {
	objects := render(t, "kubernetes/keda")
	broker := find[*appsv1.StatefulSet](t, objects, "ecosweep-nats")
	workers := find[*appsv1.Deployment](t, objects, all[*scaledObject](objects)[0].Spec.ScaleTargetRef.Name)
	selected := func(selector map[string]string) (names []string) {
		for name, pod := range objects.pods() {
			if labels.SelectorFromSet(selector).Matches(labels.Set(pod.Labels)) {
				names = append(names, name)
			}
		}
		slices.Sort(names)
		return names
	}
	policy := find[*networkingv1.NetworkPolicy](t, objects, broker.Name).Spec
	for _, c := range []struct {
		selector map[string]string
		want     []string
	}{
		{broker.Spec.Selector.MatchLabels, []string{broker.Name}},
		{workers.Spec.Selector.MatchLabels, []string{workers.Name}},
		{find[*corev1.Service](t, objects, broker.Spec.ServiceName).Spec.Selector, []string{broker.Name}},
		{find[*corev1.Service](t, objects, coordinatorName).Spec.Selector, []string{coordinatorName}},
		{policy.PodSelector.MatchLabels, []string{broker.Name}},
		{policy.Ingress[0].From[0].PodSelector.MatchLabels, []string{coordinatorName, broker.Name, workers.Name}},
	} {
		if got := selected(c.selector); !slices.Equal(got, c.want) {
			t.Errorf("%v selects %v, want %v", c.selector, got, c.want)
		}
	}
	if jobs := all[*batchv1.Job](objects); len(jobs) != 1 {
		t.Errorf("with KEDA there are %d Jobs, want only the coordinator's", len(jobs))
	}
}

// manualsOverlay writes the manual's kustomization.yaml beside a study, and returns their folder.
func manualsOverlay(t *testing.T, study, model string, onVolume bool) string {
	manual, err := os.ReadFile("../docs/kubernetes.md")
	check(t, err)
	blocks := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	overlay := blocks[0][1]
	if onVolume {
		overlay = regexp.MustCompile(`configMapGenerator:\n.*\n`).ReplaceAllLiteralString(overlay, blocks[1][1])
	}
	dir := t.TempDir()
	mine := filepath.Join(dir, "mine")
	check(t, os.CopyFS(filepath.Join(dir, "ecosweep", "deploy"), os.DirFS(".")))
	check(t, os.CopyFS(mine, fstest.MapFS{
		"kustomization.yaml": {Data: []byte(overlay)}, "token.env": {Data: []byte("ECOSWEEP_TOKEN=my-token\n")},
		"study.yaml": {Data: []byte(study)}, "model.lp": {Data: []byte(model)},
	}))
	return mine
}

func TestTheManualsOverlayReplacesWhatItSays(t *testing.T) {
	c := &localCluster{T: t, objects: render(t, manualsOverlay(t, "my study", "my model", false))}
	for name := range c.objects.pods() {
		container := c.container(name)
		if token := c.environment(container)["ECOSWEEP_TOKEN"]; token != "my-token" || container.Image != "REGISTRY/ecosweep:VERSION" {
			t.Errorf("%s has the token %q and the image %s", name, token, container.Image)
		}
	}
	study, err := os.ReadFile(filepath.Join(c.folderOf(c.objects.pods()[coordinatorName].Spec, "study"), "study.yaml"))
	if workers := *find[*batchv1.Job](t, c.objects, workersName).Spec.Parallelism; string(study) != "my study" || workers != 50 {
		t.Errorf("got the study %q (%v) and %d workers", study, err, workers)
	}
}
