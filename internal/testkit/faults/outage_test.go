package faults

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ecosweep/ecosweep/internal/testkit/testcert"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// smallDisk is the path of a file system of a few megabytes, mounted in a namespace of its own.
type smallDisk string

func newSmallDisk(t testing.TB) smallDisk {
	const mount = `mount -t tmpfs -o size=16m disk "$0" && echo mounted && exec cat`
	folder := t.TempDir()
	command := func() *exec.Cmd {
		return exec.Command("unshare", "--map-root-user", "--mount", "sh", "-c", mount, folder)
	}
	if output, err := command().CombinedOutput(); err != nil {
		t.Skipf("cannot mount a file system: %v: %s", err, output)
	}
	holder := startCommand(t, command())
	holder.await("mounted")
	return smallDisk(fmt.Sprintf("/proc/%d/root%s", holder.command.Process.Pid, folder))
}

func (d smallDisk) store() string { return filepath.Join(string(d), "store") }

func (d smallDisk) fill(t testing.TB) (free func()) {
	filler := filepath.Join(string(d), "filler")
	if err := os.WriteFile(filler, make([]byte, 17<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("filling the disk: %v", err)
	}
	return func() { check(t, os.Remove(filler)) }
}

// jam fills the disk in the middle of a run, and has the queue write until that fails.
func (s *scene) jam(disk smallDisk) (run, holder *process, free func()) {
	// With more tasks than are published ahead, the study cannot end without the queue.
	s.study = writeStudy(s, strings.Replace(blendStudy, fmt.Sprint(cases), fmt.Sprint(10*cases), 1))
	run, holder = s.underWay()
	free = disk.fill(s)
	ctx, cancel := context.WithTimeout(s.Context(), time.Second)
	defer cancel()
	if _, err := s.jetStream().Publish(ctx, "ecosweep.study.blend.task.0", make([]byte, 512<<10)); err == nil {
		s.Fatal("the full disk took a message")
	}
	return run, holder, free
}

func TestBrokerRecoversFromAFullDisk(t *testing.T) {
	s := newScene(t)
	disk, monitor := newSmallDisk(t), freeAddress(t)
	broker := s.startBroker("127.0.0.1:0", disk.store(), "--monitor", monitor)
	expectHealth := func(want int) {
		if status, body := get(t, "http://"+monitor+"/healthz"); status != want {
			t.Errorf("/healthz answers %d, want %d: %s", status, want, body)
		}
	}
	run, holder, free := s.jam(disk)
	broker.await("disk may be full.*no space left")
	holder.release()
	run.await("disk may be full")
	expectHealth(http.StatusServiceUnavailable)
	free()
	broker.await("has room again")
	s.expectUndisturbed(run)
	expectHealth(http.StatusOK)
	s.expectCleanBroker()
}

func TestARunThatStartsOnAFullDiskWaitsForRoom(t *testing.T) {
	s := newScene(t)
	disk := newSmallDisk(t)
	s.startBroker("127.0.0.1:0", disk.store())
	free := disk.fill(t)
	run := s.run()
	run.await("disk may be full")
	free()
	s.expectUndisturbed(run)
	s.expectCleanBroker()
}

func TestABrokerStartedOnANearlyFullDiskUsesLaterRoom(t *testing.T) {
	s := newScene(t)
	disk := newSmallDisk(t)
	free := disk.fill(t)
	check(t, os.Truncate(filepath.Join(string(disk), "filler"), 15<<20))
	s.startBroker("127.0.0.1:0", disk.store())
	free()
	s.useLargeModel()
	s.run().expectExit(0)
}

func TestAQueueThatMetAFullDiskIsReplaced(t *testing.T) {
	s := currentNATS(t)
	disk := newSmallDisk(t)
	s.serveAt(freeAddress(t), storeIn(disk.store()))
	run, holder, free := s.jam(disk)
	holder.release()
	run.await("disk may be full")
	free()
	s.expectUndisturbed(run)
	s.expectCleanBroker()
}

// NATS 2.9 hangs or turns JetStream off on a full disk, until it is restarted.
func TestAStudyOutlastsAStockServersFullDisk(t *testing.T) {
	s := installedNATS(t)
	disk, address := newSmallDisk(t), freeAddress(t)
	stop := s.serveAt(address, storeIn(disk.store()))
	run, holder, free := s.jam(disk)
	holder.release()
	run.await("full disk|disk may be full")
	free()
	stop()
	s.serveAt(address, storeIn(disk.store()))
	s.expectUndisturbed(run)
}

// loseLeader runs the study on three brokers over TLS, and stops the one that leads its queue.
func (s *scene) loseLeader(startNode func(name, route string, routes, tls []string) (stop func())) {
	certificate, key, authority := testcert.Loopback(s)
	routes := []string{freeAddress(s), freeAddress(s), freeAddress(s)}
	stop := map[string]func(){}
	var urls []string
	for i, route := range routes {
		name := fmt.Sprint("node", i)
		stop[name] = startNode(name, route, routes, []string{certificate, key, authority})
		urls = append(urls, s.url)
	}
	s.url = strings.Join(urls, ",")
	trusted := []string{"--tls-cert", certificate, "--tls-key", key, "--tls-ca", authority}
	run := s.run(append(trusted, "--workers", "0", "--replicas", "3")...)
	holder := s.worker(append([]string{s.somewhere()}, trusted...)...)
	holder.await("holding")

	conn, err := nats.Connect(s.url, nats.Timeout(patience), nats.RootCAs(authority), nats.ClientCert(certificate, key))
	check(s, err)
	defer conn.Close()
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(patience))
	check(s, err)
	stream, err := js.Stream(s.Context(), "ECOSWEEP_blend")
	check(s, err)
	cluster := stream.CachedInfo().Cluster
	if len(cluster.Replicas) != 2 {
		s.Fatalf("the queue's leader has %d followers", len(cluster.Replicas))
	}
	stop[cluster.Leader]()
	holder.kill()
	s.worker(trusted...) // it must fetch the study from the brokers that are left
	s.expectUndisturbed(run)
}

func TestThreeBrokersWithTLSLoseTheirLeader(t *testing.T) {
	s := newScene(t)
	s.loseLeader(func(name, route string, routes, tls []string) func() {
		return s.startBroker(freeAddress(t), t.TempDir(), "--tls-cert", tls[0], "--tls-key", tls[1], "--tls-ca", tls[2],
			"--server-name", name, "--cluster-listen", route, "--routes", strings.Join(routes, ",")).kill
	})
}

func TestThreeStockServersWithTLSLoseTheirLeader(t *testing.T) {
	testenv.Long(t) // NATS 2.9 takes its time over elections
	s := installedNATS(t)
	s.loseLeader(func(name, route string, routes, tls []string) func() {
		files := fmt.Sprintf("tls {cert_file: %q, key_file: %q, ca_file: %q, verify: true}", tls[0], tls[1], tls[2])
		return s.serveAt(freeAddress(t), storeIn(t.TempDir())+fmt.Sprintf("server_name: %s\n%s\ncluster {name: c, listen: %q, routes: [\"nats://%s\"], %s}",
			name, files, route, strings.Join(routes, `", "nats://`), files))
	})
}

func TestARunGivesUpWithoutWorkers(t *testing.T) {
	for _, lost := range []string{"worker", "broker"} {
		t.Run(lost, func(t *testing.T) {
			s := newScene(t)
			broker := s.startBroker(freeAddress(t), t.TempDir())
			holder := s.worker(s.somewhere())
			holder.await("ready for studies")
			run := s.run("--workers", "0", "--worker-timeout", "2s")
			holder.await("holding")
			map[string]*process{"worker": holder, "broker": broker}[lost].kill()
			run.expectExit(1, "gave up after 2s without a worker", "--resume")
			s.url = ""
			if m := s.expectUndisturbed(s.run("--resume", "--worker-timeout", "2s")); m.Tasks.Reused == 0 {
				t.Errorf("nothing was kept: %+v", m.Tasks)
			}
		})
	}
}
