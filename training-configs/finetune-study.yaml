# For 'topofm run'. Each fold fine-tunes the last stage on its own training subjects, some of whom
# choose the epoch, and the SVM then works on that network's embeddings.
description: The higuchi map fine-tuned in each fold, beside the frozen network and the raw values
protocols: [subject-kfold]
pipelines:
  - name: finetuned-higuchi
    deep: higuchi
    finetune: {frozen-stages: 3, learning-rate: 0.0001, batch: 32, epochs: 4, patience: 2}
  - {name: deep-higuchi, deep: higuchi}
  - {name: handcrafted-higuchi, handcrafted: higuchi}
compare:
  - [finetuned-higuchi, deep-higuchi]
  - [finetuned-higuchi, handcrafted-higuchi]
controls: [nuisance]   # most others would fine-tune again
