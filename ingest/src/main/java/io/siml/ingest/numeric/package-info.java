/** Arrays of numbers in files, read a box at a time: packed ones, NumPy's and MATLAB's. */
package io.siml.ingest.numeric;
