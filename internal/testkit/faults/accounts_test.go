package faults

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testcert"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// manualsAccount is the server configuration that the manual gives.
func manualsAccount(t testing.TB) string {
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "clusters.md"))
	check(t, err)
	return string(regexp.MustCompile("(?s)```text\n(accounts .*?)```").FindSubmatch(page)[1])
}

// useLargeModel makes the study too large to be fetched without flow control, however it is packed.
func (s *scene) useLargeModel() {
	s.study = writeStudy(s, "model: {kind: file, path: model.lp}\n")
	var model strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	for range 150_000 {
		fmt.Fprintf(&model, "\\ %x%x%x\n", random.Uint64(), random.Uint64(), random.Uint64())
	}
	model.WriteString("Minimize\n cost: x\nSubject To\n need: x >= 1\nEnd\n")
	check(s, os.WriteFile(filepath.Join(filepath.Dir(s.study), "model.lp"), []byte(model.String()), 0o600))
}

func TestTheManualsAccountServesEveryCommand(t *testing.T) {
	onStockNATS(t, func(s stock) {
		s.serveAccounts(manualsAccount(s))
		run, holder := s.underWay()
		s.start("status").expectExit(0, `blend +running`)
		holder.signal(syscall.SIGTERM)
		holder.expectExit(143, "handed a task back")
		run.kill()
		s.start("cancel", "blend").expectExit(0, "did not answer")
		s.expectCleanBroker()

		s.worker().await("ready for studies")
		s.expectUndisturbed(s.run("--workers", "0", "--resume"))
		s.useLargeModel()
		worker := s.worker()
		s.run("--workers", "0", "--force").expectExit(0)
		worker.expectExit(0)
		s.expectCleanBroker()
	})
}

func TestEachMissingPermissionIsNamed(t *testing.T) {
	for list, subjects := range map[string][]string{
		"publish":   {"ecosweep.", "$JS.API.", "$JS.ACK.", "$JS.FC.", "$O.", "_INBOX."},
		"subscribe": {"ecosweep.", "_INBOX."},
	} {
		for _, subject := range subjects {
			t.Run(list+" "+subject, func(t *testing.T) {
				s := currentNATS(t)
				before, after, _ := strings.Cut(manualsAccount(t), list+":")
				s.serveAccounts(before + list + ":" + strings.Replace(after, subject, "other.", 1))
				if subject == "$JS.FC." {
					s.useLargeModel()
				}
				run, worker := s.run("--workers", "0"), s.worker()
				refused := run
				select {
				case <-run.exited:
				case <-worker.exited:
					refused = worker
				}
				refused.expectExit(1, `Permissions Violation for \w+ to "`+regexp.QuoteMeta(subject), "must be allowed")
			})
		}
	}
}

func TestAccountsThatRequireASize(t *testing.T) {
	for name, limits := range map[string]string{
		"unlimited":     "max_bytes_required: true",
		"small":         "max_bytes_required: true, max_file: 3MB, max_ack_pending: 100",
		"small streams": "max_bytes_required: true, max_file: 10GB, disk_max_stream_bytes: 1MB",
	} {
		t.Run(name, func(t *testing.T) {
			onStockNATS(t, func(s stock) {
				s.serveAccounts(accountWith(limits))
				s.worker()
				s.expectUndisturbed(s.run("--workers", "0"))
				s.expectCleanBroker()
			})
		})
	}
}

func TestRefusalsAreReportedWithoutTryingAgain(t *testing.T) {
	expectRefusal := func(s stock, pattern string) {
		if run := s.run().expectExit(1, pattern); strings.Contains(run.text(), "trying again") {
			s.Error("the run tried again")
		}
	}
	for name, c := range map[string]struct{ limits, pattern string }{
		"streams":     {"max_streams: 1", "10027.*max_streams"},
		"storage":     {"max_file: 100", "10002.*file storage"},
		"reservation": {"max_bytes_required: true, max_file: 100KB", "needs at least.*file storage"},
	} {
		t.Run(name, func(t *testing.T) {
			onStockNATS(t, func(s stock) {
				s.serveAccounts(accountWith(c.limits))
				expectRefusal(s, c.pattern)
				s.expectCleanBroker()
			})
		})
	}
	t.Run("no JetStream", func(t *testing.T) {
		onStockNATS(t, func(s stock) {
			s.serveAt(freeAddress(s), "")
			expectRefusal(s, "turn JetStream on")
		})
	})
}

func TestTLSWithClientCertificatesAndAPassword(t *testing.T) {
	onStockNATS(t, func(s stock) {
		certificate, key, authority := testcert.Loopback(s)
		s.serveAccounts(accountWith("") + fmt.Sprintf("\ntls {cert_file: %q, key_file: %q, ca_file: %q, verify: true}", certificate, key, authority))
		s.url = strings.Replace(s.url, "nats://", "tls://", 1)
		_, address, _ := strings.Cut(s.url, "@")
		s.run().expectExit(2, "--tls-ca")

		trusted := []string{"--tls-ca", authority, "--tls-cert", certificate, "--tls-key", key}
		run := s.run(append(trusted, "--workers", "0", "--nats", s.url)...)
		run.await("worker --nats tls://" + address)
		run.signal(syscall.SIGINT)
		if run.expectExit(130, "--nats tls://"+address+" .*--resume"); strings.Contains(run.text(), "PASSWORD") {
			s.Error("the password is shown")
		}
		s.worker(trusted...)
		s.expectUndisturbed(s.run(append(trusted, "--workers", "0", "--resume")...))
	})
}
