package org.topofm.api;

import java.util.Map;

/**
 * A model's answer for one trial.
 *
 * @param onset that of its event, in seconds from the start of the recording
 * @param predicted empty if the trial was dropped
 * @param warning empty unless the answer deserves doubt
 */
public record TrialPrediction(
    String subject,
    String recording,
    String event,
    double onset,
    String predicted,
    Map<String, Double> probabilities,
    String warning) {}
