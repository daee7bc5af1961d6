# A step reads from the one before it, unless it says `from`.
stages:
  - stage: decode
  - stage: split
  - stage: trace
  - stage: persist
  - stage: reconstruct
  - stage: specimens
  - stage: tips
    from: reconstruct
    options:
      min_length: 3
