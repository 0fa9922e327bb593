/** Adds up the channels of a band, and fits its sources to all of them. */
package io.siml.core.band;
