extends:
  - recommended-strict
telemetry: off
rules:
  # The project names no licence.
  info-license: off
  # The items of streams are referred to from x-item-schema, where the linter does not look.
  no-unused-components: off
