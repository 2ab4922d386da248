package org.topofm.api;

import java.util.Map;

/**
 * A model's answer for one subject. It is a research result, not a diagnosis.
 *
 * @param predicted the class; empty if no segment was usable
 * @param warning empty unless the answer deserves doubt
 */
public record SubjectPrediction(
    String subject,
    String predicted,
    Map<String, Double> probabilities,
    int segments,
    String warning) {}
