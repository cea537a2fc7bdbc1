/** What one run asks of Bluetooth and discovery, over and above the settings. */
export interface RadioOptions {
  ble: boolean;
}
