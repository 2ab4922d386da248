# The three public cohorts behind docs/results.md. Download each from its source, put them in one
# folder under these names, and run:
#   topofm benchmark compact-maps --cohorts cohorts/public.yaml --data FOLDER --out out/
# Any reading flag of 'topofm run' can be a key, without its dashes.
cohorts:
  # Nasrabadi, Allahverdy, Samavati and Mohammadi, 2020: ADHD_part1 to Control_part2.
  - name: adhd
    data: adhd-children
    source: https://doi.org/10.21227/rzfh-zn36

  # Gorbachevskaya and Borisov, Moscow State University: norm.zip and sch.zip, as they are.
  - name: schizophrenia
    data: schizophrenia-adolescents
    source: http://brain.bio.msu.ru/eeg_schizophrenia.htm

  # Zyma and others, 2019. Each person rests (_1) and then subtracts (_2).
  - name: arithmetic
    data: mental-arithmetic
    source: https://doi.org/10.13026/C2JQ1P
    label-pattern: '_(\d)$'
    positive: 2
    namesakes: same
    crop: 0-60      # rest is three times as long, which alone would give the class away
    resample: 128   # published at 500 Hz
