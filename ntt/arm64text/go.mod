module github.com/bigspill/bigspill/ntt/arm64text

go 1.26.0
