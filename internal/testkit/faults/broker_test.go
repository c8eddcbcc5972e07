package faults

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

func TestBrokerKilledAndRestarted(t *testing.T) {
	t.Parallel()
	for name, wiped := range map[string]bool{"with its store": false, "wiped": true} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t)
			address, store := freeAddress(t), t.TempDir()
			first := s.startBroker(address, store)
			run, holder := s.underWay()
			first.kill()
			run.await("lost the broker")
			if wiped {
				check(t, os.RemoveAll(store))
			}
			s.startBroker(address, store)
			// A newcomer needs the study itself to be on the broker again.
			s.worker().await("solved a task")
			holder.release()
			s.expectUndisturbed(run)
			s.expectCleanBroker()
		})
	}
}

func TestOneOfThreeBrokersLost(t *testing.T) {
	s := newScene(t)
	routes := []string{freeAddress(t), freeAddress(t), freeAddress(t)}
	nodes := map[string]*process{}
	var urls []string
	for i, route := range routes {
		name := fmt.Sprint("node", i)
		nodes[name] = s.startBroker(freeAddress(t), t.TempDir(), "--token", "shared",
			"--server-name", name, "--cluster-listen", route, "--routes", strings.Join(routes, ","))
		urls = append(urls, strings.Replace(s.url, "//", "//shared@", 1))
	}
	s.url = strings.Join(urls, ",")
	run, holder := s.underWay("--replicas", "3")
	stream, err := s.jetStream().Stream(t.Context(), "ECOSWEEP_blend")
	check(t, err)
	if replicas := stream.CachedInfo().Config.Replicas; replicas != 3 {
		t.Fatalf("the queue has %d replicas", replicas)
	}
	nodes[stream.CachedInfo().Cluster.Leader].kill()
	holder.release()
	s.expectUndisturbed(run)
	s.expectCleanBroker()
}

func TestReplicasNeedACluster(t *testing.T) {
	s := clusterScene(t)
	s.run("--replicas", "3").expectExit(1, "replicas")
	s.expectCleanBroker()
	s.expectUndisturbed(s.run()) // a run that solved nothing is not in the way
}

func TestStudiesShareABrokerAndCanBeCancelled(t *testing.T) {
	s := clusterScene(t)
	s.start("status").expectExit(0, "No studies")
	run, holder := s.underWay()
	s.start("status").expectExit(0, `blend +running +\d+/1200`)
	s.start("run", s.study, "--out", t.TempDir(), "--name", "blend").expectExit(2, "already running")

	others := []string{t.TempDir(), t.TempDir()}
	first, second := s.start("run", s.study, "--out", others[0], "--workers", "0"), s.start("run", s.study, "--out", others[1], "--workers", "0")
	general := s.start("worker", "--slots", "1")
	first.expectExit(0)
	second.expectExit(0)
	for _, out := range others {
		if !maps.Equal(tables(t, out), s.undisturbedTables()) {
			t.Errorf("%s has other tables", out)
		}
	}

	s.start("cancel", "blent").expectExit(2, `did you mean "blend"`)
	s.start("cancel", "blend").expectExit(0)
	run.expectExit(1, "cancelled", "--resume")
	holder.expectExit(0)
	s.expectCleanBroker()
	if m := s.expectUndisturbed(s.run("--workers", "0", "--resume")); m.Tasks.Reused == 0 || !general.running() {
		t.Errorf("after the cancel: %+v", m.Tasks)
	}
}

func TestCancelClearsWhatAKilledCoordinatorLeft(t *testing.T) {
	s := clusterScene(t)
	run, holder := s.underWay()
	run.kill()
	s.start("status", "blend", "--json").expectExit(0, `"state":"interrupted"`)
	s.start("cancel", "blend").expectExit(0, "did not answer")
	holder.expectExit(0)
	s.expectCleanBroker()
}

func TestSecretsStayOutOfLogsAndOutput(t *testing.T) {
	s := newScene(t)
	const secret = "hunter2hunter2"
	broker := s.startBroker(freeAddress(t), t.TempDir(), "--token", secret, "--log-level", "trace")
	withSecret := strings.Replace(s.url, "//", "//"+secret+"@", 1)
	refused := s.run("--token", secret+"x").expectExit(2, "--token")
	stopped, holder := s.run("--workers", "0", "--nats", withSecret, "--log-level", "trace"), s.worker(s.somewhere(), "--token", secret)
	holder.await("holding")
	stopped.signal(syscall.SIGINT)
	stopped.expectExit(130, "--resume")
	holder.release()
	resumed := s.run("--resume", "--token", secret, "--log-level", "trace")
	s.expectUndisturbed(resumed)
	broker.signal(syscall.SIGTERM)
	broker.expectExit(0)

	texts := []string{broker.text(), refused.text(), stopped.text(), holder.text(), resumed.text()}
	for _, pattern := range []string{"*.*[ln]", ".checkpoint/*.json"} {
		paths, _ := filepath.Glob(filepath.Join(s.out, pattern))
		for _, path := range paths {
			data, err := os.ReadFile(path)
			check(t, err)
			texts = append(texts, string(data))
		}
	}
	for _, text := range texts {
		if strings.Contains(text, secret) {
			t.Errorf("the secret is in:\n%.2000s", text)
		}
	}
}

func TestMetricsAndHealth(t *testing.T) {
	s := newScene(t)
	address := freeAddress(t)
	s.url = "nats://" + address
	early := s.worker(s.somewhere(), "--metrics", "127.0.0.1:0")
	base := early.await(`url=(\S+)/metrics`)
	expectStatus := func(path string, want int) {
		if status, _ := get(t, base+path); status != want {
			t.Errorf("%s: status %d, want %d", path, status, want)
		}
	}
	expectStatus("/healthz", http.StatusOK)
	expectStatus("/readyz", http.StatusServiceUnavailable)

	s.startBroker(address, t.TempDir())
	run := s.run("--workers", "0", "--metrics", "127.0.0.1:0")
	early.await("holding")
	expectStatus("/readyz", http.StatusOK)
	s.awaitMetric(early, "ecosweep_worker_slots_busy 1")
	s.awaitMetric(run, "ecosweep_points_planned 1200")
	s.awaitMetric(run, "ecosweep_slots 1")
}

func TestPETFromASeparateBrokerWithTwoWorkers(t *testing.T) {
	study := testenv.Shared(t, "cases/pet-filament/study.yaml")
	s := clusterScene(t)
	s.study = study
	for range 2 {
		s.worker().await("ready for studies")
	}
	s.expectUndisturbed(s.run("--workers", "0"))
}

func get(t testing.TB, url string) (status int, body string) {
	response, err := http.Get(url)
	check(t, err)
	data, err := io.ReadAll(response.Body)
	check(t, err)
	check(t, response.Body.Close())
	return response.StatusCode, string(data)
}

// awaitMetric scrapes a process until a line matches the pattern.
func (s *scene) awaitMetric(p *process, pattern string) {
	s.Helper()
	url, wanted := p.await(`url=(\S+/metrics)`), regexp.MustCompile("(?m)^"+pattern+"$")
	const scrapeInterval = 100 * time.Millisecond
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(scrapeInterval) {
		if _, body := get(s, url); wanted.MatchString(body) {
			return
		}
	}
	s.Fatalf("no metric matched %q", pattern)
}
