package cli

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/metrics"
	"github.com/ecosweep/ecosweep/proto"
)

// addressFlags adds the flags that say how to reach a broker.
func addressFlags(command *cobra.Command, address *broker.Address, timeout time.Duration) {
	flags := command.Flags()
	flags.StringVar(&address.URL, "nats", "", "the broker's `URL`, such as nats://host:4222; join a cluster's with commas")
	flags.DurationVar(&address.Timeout, "connect-timeout", timeout, "how long to wait for the first connection to the broker")
	flags.StringVar(&address.Credentials, "creds", "", "NATS credentials `file`")
	securityFlags(command, &address.Security, "the broker's certificate")
}

func securityFlags(command *cobra.Command, security *broker.Security, verified string) {
	flags := command.Flags()
	flags.StringVar(&security.Token, "token", "", "the broker's `secret`; ECOSWEEP_TOKEN keeps it out of the process list")
	flags.StringVar(&security.TokenFile, "token-file", "", "`file` that holds the broker's secret")
	flags.StringVar(&security.Certificate, "tls-cert", "", "PEM `file` with this process's certificate")
	flags.StringVar(&security.Key, "tls-key", "", "PEM `file` with the key of --tls-cert")
	flags.StringVar(&security.Authority, "tls-ca", "", "PEM `file` with the authority that must have signed "+verified)
}

func metricsFlag(command *cobra.Command, address *string) {
	command.Flags().StringVar(address, "metrics", "", "serve /metrics, /healthz and /readyz on this `HOST:PORT`")
}

// serveMetrics returns nil, which is safe to use, for an empty address.
func (a *app) serveMetrics(address string) (*metrics.Server, error) {
	server, err := metrics.Serve(address)
	if server != nil {
		a.log.Info("serving metrics", "url", "http://"+server.Address()+"/metrics")
	}
	return server, err
}

// checkStudyName accepts an empty name, which stands for the default.
func checkStudyName(name proto.Study) error {
	if name != "" && !name.Valid() {
		return usagef("%q cannot name a study on a broker: use up to %d letters, digits, - and _", name, proto.MaxStudyName)
	}
	return nil
}
