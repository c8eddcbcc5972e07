package faults

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
)

// stock is a scene whose brokers are plain NATS servers, set up by a configuration file.
type stock struct {
	*scene
	// launch starts a server, and returns a function that stops it.
	launch func(configFile string) (stop func())
}

// installedNATS uses the nats-server on the PATH, which on Debian 12 is the oldest that is supported.
func installedNATS(t *testing.T) stock {
	path, err := exec.LookPath("nats-server")
	if err != nil {
		t.Skip("nats-server is not installed")
	}
	return stock{newScene(t), func(configFile string) func() {
		p := startCommand(t, exec.Command(path, "--config", configFile))
		p.await("Server is ready")
		return p.kill
	}}
}

// currentNATS runs the release that ecosweep is built with.
func currentNATS(t *testing.T) stock {
	return stock{newScene(t), func(configFile string) func() {
		options, err := server.ProcessConfigFile(configFile)
		check(t, err)
		options.NoSigs = true
		s, err := server.NewServer(options)
		check(t, err)
		s.Start()
		t.Cleanup(s.WaitForShutdown)
		t.Cleanup(s.Shutdown)
		if !s.ReadyForConnections(patience) {
			t.Fatal("the server did not start")
		}
		return s.Shutdown
	}}
}

func onStockNATS(t *testing.T, test func(stock)) {
	t.Parallel()
	t.Run("installed", func(t *testing.T) { test(installedNATS(t)) })
	t.Run("current", func(t *testing.T) { test(currentNATS(t)) })
}

func (s stock) serveAt(address, config string) (stop func()) {
	file := filepath.Join(s.TempDir(), "nats.conf")
	check(s, os.WriteFile(file, fmt.Appendf(nil, "listen: %q\n%s\n", address, config), 0o600))
	s.url = "nats://" + address
	return s.launch(file)
}

func storeIn(folder string) string { return fmt.Sprintf("jetstream {store_dir: %q}\n", folder) }

// serveAccounts starts a server with these accounts, and logs in as the user of the manual's.
func (s stock) serveAccounts(accounts string) {
	address := freeAddress(s)
	s.serveAt(address, storeIn(s.TempDir())+accounts)
	s.url = "nats://ecosweep:PASSWORD@" + address
}

func accountWith(limits string) string {
	return "accounts {A {jetstream {" + limits + "}, users: [{user: ecosweep, password: PASSWORD}]}}"
}
