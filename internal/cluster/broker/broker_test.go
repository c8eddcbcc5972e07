package broker

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/testkit/testcert"
)

const secret = "s3cr,t/w@rd"

var quiet = hclog.NewNullLogger()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func writeFile(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func listen(t *testing.T, security Security) string {
	s := must(Listen(ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir(), Security: security}, quiet))
	t.Cleanup(s.Stop)
	return s.URL()
}

func expectAccepted(t *testing.T, address Address) {
	t.Helper()
	conn, err := Connect(t.Context(), address, quiet)
	if err != nil {
		t.Fatal(err)
	}
	conn.Close()
}

func expectRefused(t *testing.T, address Address, advice string) {
	t.Helper()
	address.Timeout = time.Minute // a refusal does not wait for this
	_, err := Connect(t.Context(), address, quiet)
	if !inputerr.Is(err) || !strings.Contains(err.Error(), advice) || strings.Contains(err.Error(), "s3cr") {
		t.Fatalf("got %v, want an input error with %q and no secret", err, advice)
	}
}

func TestTheEmbeddedServerOpensNoPort(t *testing.T) {
	conn := must(Embed(t.TempDir(), quiet))
	defer conn.Close()
	if s := conn.embedded.nats; s.Addr() != nil || s.MonitorAddr() != nil || s.ClusterAddr() != nil {
		t.Fatalf("it listens on %v, %v and %v", s.Addr(), s.MonitorAddr(), s.ClusterAddr())
	}
}

// This only builds the options, so that no test ever listens beyond loopback.
func TestAnOpenAddressNeedsAuthentication(t *testing.T) {
	cluster := ServerConfig{Listen: "127.0.0.1:1", Name: "a", ClusterListen: "0.0.0.0:2", Routes: []string{"127.0.0.1:3"}}
	for _, c := range []struct {
		config  ServerConfig
		allowed bool
	}{
		{ServerConfig{Listen: "127.0.0.1:4222"}, true},
		{ServerConfig{Listen: "[::1]:4222"}, true},
		{ServerConfig{Listen: "localhost:4222"}, true},
		{ServerConfig{Listen: ":4222"}, false},
		{ServerConfig{Listen: "0.0.0.0:4222"}, false},
		{ServerConfig{Listen: "[::]:4222"}, false},
		{ServerConfig{Listen: "broker.example:4222"}, false},
		{ServerConfig{Listen: ":4222", Security: Security{TokenFile: writeFile(t, []byte("\n"))}}, false},
		{ServerConfig{Listen: ":4222", Security: Security{Token: secret}}, true},
		{ServerConfig{Listen: ":4222", AllowUnauthenticated: true}, true},
		{ServerConfig{Listen: "4222"}, false},
		{cluster, false},
	} {
		if _, err := c.config.options(); (err == nil) != c.allowed || err != nil && !inputerr.Is(err) {
			t.Errorf("%+v: got %v", c.config, err)
		}
	}
}

func TestAStoreOrPortInUseIsReported(t *testing.T) {
	config := ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir()}
	first := must(Listen(config, quiet))
	defer first.Stop()
	if _, err := Listen(config, quiet); err == nil || !strings.Contains(err.Error(), "another broker") {
		t.Errorf("same store: got %v", err)
	}
	config = ServerConfig{Listen: first.nats.Addr().String(), Store: t.TempDir()}
	if _, err := Listen(config, quiet); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("same port: got %v", err)
	}
}

func TestOnlyOurUnreadableStreamsAreDropped(t *testing.T) {
	store := t.TempDir()
	streams := filepath.Join(store, "jetstream", "$G", "streams")
	for _, name := range []string{"ECOSWEEP_torn", "OBJ_ECOSWEEP_torn", "ORDERS"} {
		if err := os.CopyFS(filepath.Join(streams, name), fstest.MapFS{"meta.inf": {}}); err != nil {
			t.Fatal(err)
		}
	}
	must(Listen(ServerConfig{Listen: "127.0.0.1:0", Store: store}, quiet)).Stop()
	if left := must(os.ReadDir(streams)); len(left) != 1 || left[0].Name() != "ORDERS" {
		t.Errorf("the store has %v", left)
	}
}

func TestTokens(t *testing.T) {
	url := listen(t, Security{TokenFile: writeFile(t, []byte("\ufeff"+secret+"\r\n"))})
	expectAccepted(t, Address{URL: url, Security: Security{Token: secret}})
	expectRefused(t, Address{URL: url}, "--token")
	expectRefused(t, Address{URL: url, Security: Security{Token: "s3cr-wrong"}}, "--token")
	expectRefused(t, Address{URL: strings.Replace(url, "//", "//s3cr-wrong@", 1)}, "--token")
}

func TestAnAddressIsShownWithoutItsSecret(t *testing.T) {
	for url, want := range map[string]string{
		"nats://a:4222":                             "nats://a:4222",
		"nats://s3cr@a:4222":                        "nats://a:4222",
		"nats://u:s3cr@a:1,nats://u:s3cr@b:2":       "nats://a:1,nats://b:2",
		"tls://u:s3cr@a:1, WSS://b:2/path":          "tls://a:1,WSS://b:2/path",
		"u:s3cr@a:1":                                "a:1",
		"s3cr://s3cr@a:1":                           "a:1",
		"nats://user:" + secret + "@127.0.0.1:4222": "nats://127.0.0.1:4222",
		"nats://u:s3cr@s3cr,s3cr@a:1":               "nats://a:1",
	} {
		if got := (Address{URL: url}).String(); got != want {
			t.Errorf("%s is shown as %s, want %s", url, got, want)
		}
	}
	for _, malformed := range []string{"nats://u:s3cr%zz@127.0.0.1:1", "nats://u:" + secret + "@127.0.0.1:1", "http://s3cr@127.0.0.1:1"} {
		if err := (Address{URL: malformed}).checkURL(); err == nil || strings.Contains(err.Error(), "s3cr") {
			t.Errorf("%s: got %v", malformed, err)
		}
	}
}

func certificates(t *testing.T) (s Security) {
	s.Certificate, s.Key, s.Authority = testcert.Loopback(t)
	return s
}

func TestServersBeforeNATS29AreRefused(t *testing.T) {
	for version, works := range map[string]bool{"2.8.4": false, "1.4.1": false, "2.9.0": true, "2.10.1-RC.1": true, "3.0.0": true} {
		if err := checkVersion(version); (err == nil) != works || err != nil && !Hopeless(err) {
			t.Errorf("%s: got %v", version, err)
		}
	}
}

func TestClientCertificates(t *testing.T) {
	ours, strangers := certificates(t), certificates(t)
	url := listen(t, ours)
	expectAccepted(t, Address{URL: url, Security: ours})
	expectRefused(t, Address{URL: url, Security: strangers}, "--tls-ca")
	expectRefused(t, Address{URL: strings.Replace(url, "127.0.0.1", "localhost", 1), Security: ours}, "that its certificate has")
	expectRefused(t, Address{URL: url, Security: Security{Authority: ours.Authority}}, "--tls-cert")
	strangers.Authority = ours.Authority
	expectRefused(t, Address{URL: url, Security: strangers}, "--tls-cert")
	expectRefused(t, Address{URL: listen(t, Security{}), Security: ours}, "does not use TLS")
}

func TestCredentialsFiles(t *testing.T) {
	operator, account, user := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	resolver := new(server.MemAccResolver)
	accountID := must(account.PublicKey())
	if err := resolver.Store(accountID, must(jwt.NewAccountClaims(accountID).Encode(operator))); err != nil {
		t.Fatal(err)
	}
	s := must(server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true,
		TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: resolver,
	}))
	s.Start()
	defer s.Shutdown()
	token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account))
	credentials := writeFile(t, must(jwt.FormatUserConfig(token, must(user.Seed()))))

	expectAccepted(t, Address{URL: s.ClientURL(), Credentials: credentials})
	expectRefused(t, Address{URL: s.ClientURL()}, "--creds")
	expectRefused(t, Address{URL: s.ClientURL(), Credentials: credentials + ".missing"}, "--creds")
	expectRefused(t, Address{URL: s.ClientURL(), Credentials: writeFile(t, []byte("s3cr"))}, "--creds")
}
