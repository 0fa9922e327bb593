/** The small tables that describe an instrument: layouts, gains and catalogues. */
package io.siml.ingest.table;
