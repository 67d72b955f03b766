# An ESP32 as one Parboard receiver. The nodes page fills in each secret; by hand, put them in secrets.yaml.
# Install it over USB with: esphome run THIS_FILE
esphome:
  name: !secret name
  # Older firmware serves its first subscriber, so a dead server would keep the standby deaf for up to 150 s.
  min_version: 2026.10.0

esp32:
  variant: !secret chip
  framework:
    type: esp-idf

wifi:
  ssid: !secret wifi_name
  password: !secret wifi_password
  reboot_timeout: 2min
  post_connect_roaming: false  # looking for a better access point would take the radio away

api:
  encryption:
    key: !secret key
  reboot_timeout: 0s  # it waits for the server however long that takes

logger:
  level: WARN

esp32_ble_tracker:
  scan_parameters:
    # It listens all the time. Stock builds listen for 30 ms in 320, and over 600 ms would starve the Wi-Fi.
    interval: 320ms
    window: 320ms
    active: false
    continuous: true

bluetooth_proxy:
  active: false  # it connects to nothing, which would pause the scan
