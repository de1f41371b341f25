# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/st,m95640.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M95640 SPI EEPROM

# The format demands an address. The project has none, so this is a placeholder.
maintainers:
  - The memchip project <none@example.org>

description:
  8 KiB of EEPROM in pages of 32 bytes. The M95640-D adds a lockable
  identification page, and only the compatible can tell the two apart. A node
  that was written for the at25 driver is valid too.

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

select:
  properties:
    compatible:
      contains:
        enum: ['st,m95640', 'st,m95640-d']
  required:
    - compatible

properties:
  compatible:
    oneOf:
      - enum: ['st,m95640', 'st,m95640-d']
      - items:
          - enum: ['st,m95640', 'st,m95640-d']
          - const: atmel,at25

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      The chip takes 5 MHz at 1.8 V, 10 MHz from 2.5 V and 20 MHz from 4.5 V.

  spi-cpha: true
  spi-cpol: true

  label: true

  read-only:
    type: boolean

  partitions:
    type: object

  nvmem-layout:
    type: object

  wp-gpios:
    maxItems: 1
    description:
      The W pin, which is active low. It is active except during a status
      write, and SRWD is set whenever a block is protected.

  vcc-supply: true

  size:
    $ref: /schemas/types.yaml#/definitions/uint32
    const: 8192

  pagesize:
    $ref: /schemas/types.yaml#/definitions/uint32
    const: 32

  address-width:
    $ref: /schemas/types.yaml#/definitions/uint32
    const: 16

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

required:
  - compatible
  - reg
  - spi-max-frequency

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        eeprom@1 {
            compatible = "st,m95640";
            reg = <1>;
            spi-max-frequency = <10000000>;
        };
    };
