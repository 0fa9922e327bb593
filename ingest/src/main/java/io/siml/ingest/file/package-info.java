/** Opens users' files, whatever they hold. */
package io.siml.ingest.file;
