/**
 * Trained models: {@code BundleTrainer.train} fits one, {@code BundleFile} stores it, and {@code
 * new Predictor(bundle, workspace).score} applies it.
 */
package org.topofm.study.bundle;
