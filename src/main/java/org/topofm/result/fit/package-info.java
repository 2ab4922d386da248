/**
 * From a table to held-out predictions: {@code new CrossValidation(pipeline, table, workspace,
 * seed).run(observer)}. Whatever is fitted, in any fold, comes from {@link
 * org.topofm.result.fit.FoldFitter}.
 */
package org.topofm.result.fit;
