package broker

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gofrs/flock"
	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats-server/v2/server"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// clusterName is the name of every cluster of ecosweep brokers, and of the user they log in as.
const clusterName = "ecosweep"

// ServerConfig describes a broker that other processes connect to.
type ServerConfig struct {
	// Listen is HOST:PORT; port 0 picks a free one.
	Listen string
	// Store is the folder for the streams.
	Store string
	Security
	// AllowUnauthenticated permits an address beyond loopback with no token and no client certificates.
	AllowUnauthenticated bool
	// Monitor is HOST:PORT for the NATS monitoring pages, which are read-only and ask for no token.
	Monitor string

	// Name tells the brokers of a cluster apart. ClusterListen is where the others reach this one,
	// and Routes is where it reaches them.
	Name          string
	ClusterListen string
	Routes        []string
}

// Listen starts a broker. Faults in the configuration are input errors.
func Listen(config ServerConfig, log hclog.Logger) (*Server, error) {
	options, err := config.options()
	if err != nil {
		return nil, err
	}
	at := inputerr.Place{File: "--store"}
	if err := os.MkdirAll(config.Store, 0o700); err != nil {
		return nil, at.Errorf("%v", err)
	}
	lock := flock.New(filepath.Join(config.Store, "lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, at.Errorf("%v", err)
	} else if !locked {
		return nil, at.Errorf("another broker is using %s", config.Store)
	}
	release := func() { _ = lock.Close() } // the lock goes with the process at the latest
	s, err := start(options, newServerLog(log, hclog.Warn, options.Authorization))
	if err != nil {
		release()
		return nil, err
	}
	s.release = release
	options.Port, options.HTTPPort, options.Cluster.Port = portOf(s.nats.Addr()), portOf(s.nats.MonitorAddr()), portOf(s.nats.ClusterAddr())
	if err := s.dropUnreadable(); err != nil {
		s.Stop()
		return nil, err
	}
	return s, nil
}

// portOf is the port that a listener was given, which a restart must keep; 0 if there is none.
func portOf(address net.Addr) int {
	if tcp, _ := address.(*net.TCPAddr); tcp != nil {
		return tcp.Port
	}
	return 0
}

func (c ServerConfig) options() (*server.Options, error) {
	o := &server.Options{StoreDir: c.Store, ServerName: c.Name, TLSVerify: c.Authority != ""}
	// JetStream's own limit is a share of the room at the start, which may be just after a full disk.
	o.JetStreamMaxStore = unlimited
	var tokenErr, tlsErr, listenErr, monitorErr error
	o.Authorization, tokenErr = c.token()
	o.TLSConfig, tlsErr = c.serverTLS()
	o.Host, o.Port, listenErr = c.guardedAddress("--listen", c.Listen)
	if c.Monitor != "" {
		o.HTTPHost, o.HTTPPort, monitorErr = splitAddress("--monitor", c.Monitor)
	}
	return o, errors.Join(tokenErr, tlsErr, listenErr, monitorErr, c.joinCluster(o))
}

// joinCluster makes brokers prove themselves to each other as clients do to them.
func (c ServerConfig) joinCluster(o *server.Options) error {
	if c.ClusterListen == "" && len(c.Routes) == 0 {
		return nil
	}
	if c.ClusterListen == "" || len(c.Routes) == 0 || c.Name == "" {
		return inputerr.Place{}.Errorf("a broker in a cluster needs all of --server-name, --cluster-listen and --routes")
	}
	host, port, err := c.guardedAddress("--cluster-listen", c.ClusterListen)
	o.Cluster = server.ClusterOpts{Name: clusterName, Host: host, Port: port, TLSConfig: o.TLSConfig.Clone()}
	var login *url.Userinfo
	if o.Authorization != "" {
		// The hash is safe in a URL, whatever characters the token has.
		password := sha256.Sum256([]byte(o.Authorization))
		o.Cluster.Username, o.Cluster.Password = clusterName, hex.EncodeToString(password[:])
		login = url.UserPassword(o.Cluster.Username, o.Cluster.Password)
	}
	for _, route := range c.Routes {
		route = strings.TrimPrefix(strings.TrimSpace(route), "nats://")
		_, _, routeErr := splitAddress("--routes", route)
		err = errors.Join(err, routeErr)
		o.Routes = append(o.Routes, &url.URL{Scheme: "nats", User: login, Host: route})
	}
	return err
}

// guardedAddress refuses to let other machines in without authentication, unless told to.
func (c ServerConfig) guardedAddress(flag, address string) (host string, port int, err error) {
	host, port, err = splitAddress(flag, address)
	authenticates := c.Token != "" || c.TokenFile != "" || c.Authority != ""
	if err != nil || authenticates || c.AllowUnauthenticated || host == "localhost" || net.ParseIP(host).IsLoopback() {
		return host, port, err
	}
	return "", 0, inputerr.Place{File: flag}.Errorf(
		"%s is open to other machines, and there is no authentication: give --token or --token-file, "+
			"or --tls-ca for client certificates, or --allow-unauthenticated on a network that you trust", address)
}

func splitAddress(flag, address string) (host string, port int, err error) {
	host, portText, splitErr := net.SplitHostPort(address)
	number, portErr := strconv.ParseUint(portText, 10, 16)
	if splitErr != nil || portErr != nil {
		return "", 0, inputerr.Place{File: flag}.Errorf("%q is not HOST:PORT", address)
	}
	if host == "" {
		host = "0.0.0.0"
	}
	if number == 0 {
		return host, server.RANDOM_PORT, nil
	}
	return host, int(number), nil
}
