/**
 * HDF5. The library jHDF decodes messages, types, heaps and B-trees. Object headers and data are read here, since it
 * misplaces chunks where a data set may grow, ignores filter masks and checksums, and cannot open a group that holds a
 * virtual data set. The HDF Group's own library has no build for ARM on Maven Central.
 */
package io.siml.ingest.hdf5;
