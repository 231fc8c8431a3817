//go:build !amd64 || purego

package config

const assembly = false
