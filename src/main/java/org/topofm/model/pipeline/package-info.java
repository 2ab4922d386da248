/**
 * What a study tries, as plain records: a {@link org.topofm.model.pipeline.Pipeline} is its inputs,
 * what it learns and its protocols. Read them from YAML with {@code ConfigReader.load(name)}.
 */
package org.topofm.model.pipeline;
