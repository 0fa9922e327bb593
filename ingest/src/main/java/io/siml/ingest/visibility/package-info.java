/** The correlators' formats that list baselines: UVFITS, UVH5, SKA-Low's and TART's. */
package io.siml.ingest.visibility;
