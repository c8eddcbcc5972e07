package faults

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"hash/crc32"
	"maps"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"unicode"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

var seed = flag.Uint64("seed", 1, "chooses the moments of the faults")

// cases is the number of scenarios in blendStudy, enough for many tasks.
const cases = 1200

var blendStudy = fmt.Sprintf(`
model: {kind: blend}
scenarios:
  design: grid
  vary:
    case: {range: {from: 1, to: %d, step: 1}}
solver: {time_limit: 60s}
`, cases)

// runTests runs more tests at once than there are CPUs, since they mostly wait.
func runTests(m *testing.M) int {
	if err := flag.Set("test.parallel", "6"); err != nil {
		panic(err)
	}
	return m.Run()
}

// scene is one study, its output folder and, once started, its broker.
type scene struct {
	*testing.T
	random     *rand.Rand
	study, out string
	url        string
	// plain sends every solve to HiGHS, in its child process.
	plain bool
}

func newScene(t *testing.T) *scene {
	t.Parallel()
	random := rand.New(rand.NewPCG(*seed, uint64(crc32.ChecksumIEEE([]byte(t.Name())))))
	return &scene{T: t, random: random, study: writeStudy(t, blendStudy), out: filepath.Join(t.TempDir(), "out")}
}

func writeStudy(t testing.TB, text string) string {
	path := filepath.Join(t.TempDir(), "study.yaml")
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// onBothBrokers runs a test with an embedded broker and with a separate one.
func onBothBrokers(t *testing.T, test func(*scene)) {
	t.Parallel()
	t.Run("embedded", func(t *testing.T) { test(newScene(t)) })
	t.Run("external", func(t *testing.T) {
		s := newScene(t)
		s.startBroker(freeAddress(t), t.TempDir())
		test(s)
		s.expectCleanBroker()
	})
}

// somewhere is the variable that makes a process hold in the middle of the study.
func (s *scene) somewhere() string {
	return fmt.Sprintf("%s=%d", holdAt, cases/3+s.random.IntN(cases/3))
}

var nextPort atomic.Int32

// freeAddress lies below the ports that the system hands out, so it stays free across a restart.
func freeAddress(t testing.TB) string {
	for range 1000 {
		address := fmt.Sprintf("127.0.0.1:%d", 20000+(os.Getpid()*101+int(nextPort.Add(1)))%10000)
		if listener, err := net.Listen("tcp", address); err == nil {
			check(t, listener.Close())
			return address
		}
	}
	t.Fatal("no free port")
	return ""
}

func (s *scene) startBroker(address, store string, flags ...string) *process {
	p := start(s, append([]string{"broker", "--listen", address, "--store", store}, flags...)...)
	s.url = p.await(`listening on (\S+)\n`)
	return p
}

// start runs a command on the scene's broker, if it has one.
func (s *scene) start(words ...string) *process {
	return start(s, append([]string{"ECOSWEEP_NATS=" + s.url}, words...)...)
}

// run starts the study. Words with a leading capital are variables, the others flags.
func (s *scene) run(words ...string) *process {
	return s.start(withCommand(words, "run", s.study, "--out", s.out, "--name", "blend", "--ack-wait", "2s", s.plainFlag())...)
}

func (s *scene) plainFlag() string { return fmt.Sprint("--plain=", s.plain) }

// worker starts a worker with one slot, which ends with the study.
func (s *scene) worker(words ...string) *process {
	return s.start(withCommand(words, "worker", "--slots", "1", "--study", "blend", "--log-level", "debug")...)
}

func withCommand(words []string, command ...string) []string {
	variables := 0
	for variables < len(words) && unicode.IsUpper(rune(words[variables][0])) {
		variables++
	}
	return slices.Concat(words[:variables], command, words[variables:])
}

// underWay starts a run whose only worker is then in the middle of a task.
func (s *scene) underWay(runFlags ...string) (run, holder *process) {
	run, holder = s.run(append([]string{"--workers", "0"}, runFlags...)...), s.worker(s.somewhere())
	holder.await("holding")
	return run, holder
}

// tables maps the name of each table in a finished folder to its hash.
func tables(t testing.TB, dir string) map[string]string {
	t.Helper()
	m := readManifest(t, dir)
	paths, err := filepath.Glob(filepath.Join(dir, "*.arrow"))
	check(t, err)
	if !m.Complete || len(paths) == 0 || len(paths) != len(m.Tables) {
		t.Fatalf("%s holds %v, and its manifest %v", dir, paths, m.Tables)
	}
	hashes := map[string]string{}
	for name, info := range m.Tables {
		data, err := os.ReadFile(filepath.Join(dir, name+".arrow"))
		check(t, err)
		if hashes[name] = fmt.Sprintf("%x", sha256.Sum256(data)); hashes[name] != info.SHA256 {
			t.Errorf("%s does not have the checksum in the manifest", name)
		}
	}
	return hashes
}

func readManifest(t testing.TB, dir string) *manifest.Manifest {
	t.Helper()
	m, err := manifest.Read(dir)
	check(t, err)
	return m
}

var undisturbed struct {
	sync.Mutex
	byStudy map[string]map[string]string
}

// undisturbedTables come from one slot on an embedded broker.
func (s *scene) undisturbedTables() map[string]string {
	text, err := os.ReadFile(s.study)
	check(s, err)
	key := string(text) + s.plainFlag()
	undisturbed.Lock()
	defer undisturbed.Unlock()
	if undisturbed.byStudy == nil {
		undisturbed.byStudy = map[string]map[string]string{}
	}
	if undisturbed.byStudy[key] == nil {
		out := s.TempDir()
		start(s, "run", s.study, "--out", out, "--workers", "1", s.plainFlag()).expectExit(0)
		undisturbed.byStudy[key] = tables(s, out)
	}
	return undisturbed.byStudy[key]
}

// expectUndisturbed waits for a run to finish with the bytes of an undisturbed one.
func (s *scene) expectUndisturbed(run *process) *manifest.Manifest {
	s.Helper()
	run.expectExit(0)
	if got, want := tables(s, s.out), s.undisturbedTables(); !maps.Equal(got, want) {
		s.Errorf("the tables are\n%v, want\n%v", got, want)
	}
	return readManifest(s, s.out)
}

func (s *scene) jetStream() jetstream.JetStream {
	conn, err := nats.Connect(s.url, nats.Timeout(patience))
	check(s, err)
	s.Cleanup(conn.Close)
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(patience))
	check(s, err)
	return js
}

func (s *scene) expectCleanBroker() {
	s.Helper()
	streams := s.jetStream().StreamNames(s.Context())
	for name := range streams.Name() {
		s.Errorf("the stream %s is left on the broker", name)
	}
	check(s, streams.Err())
}
