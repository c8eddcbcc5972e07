# From the top of the checkout: docker build -f deploy/Dockerfile -t ecosweep .
FROM golang:1.26-bookworm AS build
WORKDIR /src

# HiGHS and the Go modules change seldom, so they get layers of their own.
COPY scripts/need.sh scripts/get-highs.sh scripts/
RUN scripts/get-highs.sh --static
COPY go.mod go.sum ./
RUN go mod download

COPY . .
# Give VERSION only for a release: programs of one version serve each other's studies. Without it the
# program is named by its own hash, so images of different code tell each other apart.
ARG VERSION=
RUN make install PREFIX=/usr DESTDIR=/image VERSION="$VERSION" \
 && install -D -m 644 /etc/ssl/certs/ca-certificates.crt /image/etc/ssl/certs/ca-certificates.crt \
 && install -d -m 1777 /image/tmp \
 && install -d /data

# The program is static, so the image holds nothing else but its notices and the public root certificates.
FROM scratch
COPY --from=build /image /
COPY --from=build --chown=65532:65532 /data /data
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["/usr/bin/ecosweep"]
CMD ["--help"]
