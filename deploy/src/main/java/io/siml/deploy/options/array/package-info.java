/** The options of one array: its layout, its data, and how it is imaged. */
package io.siml.deploy.options.array;
