// Package config holds bigspill's settings and reads them from flags, the
// environment, ini files and the hardware.
//
// [Default] reads only the hardware. [Load] and [Sources.Load] read the rest,
// strongest first:
//
//  1. flags, as given in [Sources]
//  2. BIGSPILL_NAME in the environment
//  3. NAME in the environment, for the settings that apfloat also has
//  4. the file named in [Sources]
//  5. ./bigspill.ini
//  6. ./apfloat.ini
//  7. bigspill/bigspill.ini in the user's configuration directory
//
// A field left at zero means "choose for me", so a program that changes
// Ramsize alone gets thresholds that suit the new value.
package config
