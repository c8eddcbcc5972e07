package broker

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"os"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Security is the token and the certificates of either end of a connection. All are optional.
type Security struct {
	// Token is a shared secret; TokenFile is the path of a file that holds one.
	Token, TokenFile string
	// Certificate and Key are the paths of this end's PEM files.
	Certificate, Key string
	// Authority is the path of the PEM certificates that the other end's must be signed by.
	Authority string
}

func (s Security) token() (string, error) {
	if s.TokenFile == "" {
		return s.Token, nil
	}
	at := inputerr.Place{File: "--token-file"}
	if s.Token != "" {
		return "", at.Errorf("cannot be used with --token")
	}
	data, err := readFile(at.File, s.TokenFile)
	token := strings.TrimSpace(strings.TrimPrefix(string(data), "\ufeff")) // as an editor may leave it
	if err == nil && token == "" {
		err = at.Errorf("%s is empty", s.TokenFile)
	}
	return token, err
}

// clientTLS is nil when no certificate of either kind is given.
func (s Security) clientTLS() (*tls.Config, error) {
	if s.Certificate == "" && s.Key == "" && s.Authority == "" {
		return nil, nil
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if (s.Certificate == "") != (s.Key == "") {
		return nil, inputerr.Place{}.Errorf("--tls-cert and --tls-key go together")
	}
	if s.Certificate != "" {
		pair, err := tls.LoadX509KeyPair(s.Certificate, s.Key)
		if err != nil {
			return nil, inputerr.Place{File: "--tls-cert and --tls-key"}.Errorf("%v", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	if s.Authority != "" {
		data, err := readFile("--tls-ca", s.Authority)
		if err != nil {
			return nil, err
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(data) {
			return nil, inputerr.Place{File: "--tls-ca"}.Errorf("%s holds no PEM certificate", s.Authority)
		}
	}
	return config, nil
}

// serverTLS demands a certificate of every client when an authority is given.
func (s Security) serverTLS() (*tls.Config, error) {
	config, err := s.clientTLS()
	if config == nil {
		return nil, err
	}
	if s.Certificate == "" {
		return nil, inputerr.Place{File: "--tls-ca"}.Errorf("a broker also needs its own --tls-cert and --tls-key")
	}
	if s.Authority != "" {
		config.ClientCAs, config.ClientAuth = config.RootCAs, tls.RequireAndVerifyClientCert
	}
	return config, nil
}

func readFile(flag, path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		// The path is not quoted, as it may be a secret given to the wrong flag.
		return nil, inputerr.Place{File: flag}.Errorf("cannot read the file: %v", errors.Unwrap(err))
	}
	return data, nil
}
