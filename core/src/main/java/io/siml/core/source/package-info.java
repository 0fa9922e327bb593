/** Finds the significant point sources of a window, and fits them together. docs/sources.md has the method. */
package io.siml.core.source;
