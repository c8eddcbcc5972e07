\ An illustrative transport problem
Minimize
 cost:
  + 23.7 ship_0_0 + 68.2 ship_0_1 + 96.7 ship_0_2 + 92.1 ship_0_3 + 88.2 ship_0_4 + 16.4 ship_0_5 + 36.1 ship_0_6 + 22.0 ship_0_7 + 60.7 ship_0_8 + 87.9 ship_0_9 + 56.0 ship_0_10 + 58.3 ship_0_11 + 76.7 ship_0_12 + 48.8 ship_0_13 + 90.7 ship_0_14 + 31.4 ship_0_15 + 19.6 ship_0_16 + 59.9 ship_0_17 + 12.9 ship_0_18 + 95.5 ship_0_19
  + 49.9 ship_1_0 + 54.3 ship_1_1 + 72.2 ship_1_2 + 88.0 ship_1_3 + 88.5 ship_1_4 + 10.2 ship_1_5 + 81.2 ship_1_6 + 55.6 ship_1_7 + 37.2 ship_1_8 + 83.8 ship_1_9 + 92.1 ship_1_10 + 33.4 ship_1_11 + 70.5 ship_1_12 + 20.4 ship_1_13 + 42.5 ship_1_14 + 13.1 ship_1_15 + 12.2 ship_1_16 + 12.6 ship_1_17 + 76.5 ship_1_18 + 65.4 ship_1_19
  + 10.9 ship_2_0 + 49.0 ship_2_1 + 80.2 ship_2_2 + 32.1 ship_2_3 + 53.2 ship_2_4 + 84.3 ship_2_5 + 12.9 ship_2_6 + 64.0 ship_2_7 + 32.7 ship_2_8 + 88.2 ship_2_9 + 54.8 ship_2_10 + 60.7 ship_2_11 + 66.6 ship_2_12 + 33.8 ship_2_13 + 45.3 ship_2_14 + 33.6 ship_2_15 + 79.3 ship_2_16 + 32.4 ship_2_17 + 87.9 ship_2_18 + 57.0 ship_2_19
  + 39.6 ship_3_0 + 12.2 ship_3_1 + 52.6 ship_3_2 + 95.7 ship_3_3 + 66.9 ship_3_4 + 75.7 ship_3_5 + 20.2 ship_3_6 + 29.0 ship_3_7 + 74.4 ship_3_8 + 84.1 ship_3_9 + 98.0 ship_3_10 + 40.3 ship_3_11 + 22.3 ship_3_12 + 86.0 ship_3_13 + 44.0 ship_3_14 + 83.8 ship_3_15 + 82.8 ship_3_16 + 61.2 ship_3_17 + 53.2 ship_3_18 + 61.9 ship_3_19
  + 94.9 ship_4_0 + 78.6 ship_4_1 + 29.4 ship_4_2 + 41.0 ship_4_3 + 39.0 ship_4_4 + 70.1 ship_4_5 + 61.1 ship_4_6 + 96.6 ship_4_7 + 61.7 ship_4_8 + 50.2 ship_4_9 + 70.3 ship_4_10 + 97.3 ship_4_11 + 13.5 ship_4_12 + 59.1 ship_4_13 + 34.8 ship_4_14 + 86.1 ship_4_15 + 91.6 ship_4_16 + 51.3 ship_4_17 + 52.4 ship_4_18 + 78.0 ship_4_19
  + 27.7 ship_5_0 + 47.5 ship_5_1 + 66.1 ship_5_2 + 81.9 ship_5_3 + 89.4 ship_5_4 + 79.0 ship_5_5 + 85.5 ship_5_6 + 48.3 ship_5_7 + 18.8 ship_5_8 + 54.9 ship_5_9 + 77.9 ship_5_10 + 62.0 ship_5_11 + 21.0 ship_5_12 + 89.7 ship_5_13 + 26.7 ship_5_14 + 63.3 ship_5_15 + 96.0 ship_5_16 + 50.2 ship_5_17 + 47.9 ship_5_18 + 60.1 ship_5_19
  + 85.0 ship_6_0 + 13.0 ship_6_1 + 58.0 ship_6_2 + 14.4 ship_6_3 + 41.5 ship_6_4 + 82.0 ship_6_5 + 96.8 ship_6_6 + 72.9 ship_6_7 + 70.7 ship_6_8 + 69.2 ship_6_9 + 50.3 ship_6_10 + 76.2 ship_6_11 + 27.4 ship_6_12 + 27.2 ship_6_13 + 61.4 ship_6_14 + 33.2 ship_6_15 + 11.2 ship_6_16 + 88.9 ship_6_17 + 30.4 ship_6_18 + 65.2 ship_6_19
  + 98.0 ship_7_0 + 66.1 ship_7_1 + 33.7 ship_7_2 + 51.4 ship_7_3 + 62.6 ship_7_4 + 45.2 ship_7_5 + 96.7 ship_7_6 + 69.1 ship_7_7 + 46.1 ship_7_8 + 57.0 ship_7_9 + 37.5 ship_7_10 + 77.5 ship_7_11 + 66.1 ship_7_12 + 72.3 ship_7_13 + 84.6 ship_7_14 + 10.5 ship_7_15 + 49.2 ship_7_16 + 90.2 ship_7_17 + 97.7 ship_7_18 + 94.0 ship_7_19
  + 85.8 ship_8_0 + 62.4 ship_8_1 + 92.8 ship_8_2 + 23.2 ship_8_3 + 63.1 ship_8_4 + 89.6 ship_8_5 + 67.4 ship_8_6 + 31.0 ship_8_7 + 53.6 ship_8_8 + 15.7 ship_8_9 + 59.2 ship_8_10 + 99.0 ship_8_11 + 47.3 ship_8_12 + 68.3 ship_8_13 + 66.7 ship_8_14 + 30.4 ship_8_15 + 61.6 ship_8_16 + 52.3 ship_8_17 + 59.6 ship_8_18 + 93.2 ship_8_19
  + 46.5 ship_9_0 + 52.4 ship_9_1 + 45.4 ship_9_2 + 10.1 ship_9_3 + 65.1 ship_9_4 + 65.3 ship_9_5 + 73.8 ship_9_6 + 90.5 ship_9_7 + 72.7 ship_9_8 + 43.9 ship_9_9 + 56.9 ship_9_10 + 71.4 ship_9_11 + 12.8 ship_9_12 + 92.3 ship_9_13 + 33.5 ship_9_14 + 75.0 ship_9_15 + 28.1 ship_9_16 + 66.3 ship_9_17 + 69.8 ship_9_18 + 28.5 ship_9_19
Subject To
 supply_0: ship_0_0 + ship_0_1 + ship_0_2 + ship_0_3 + ship_0_4 + ship_0_5 + ship_0_6 + ship_0_7 + ship_0_8 + ship_0_9 + ship_0_10 + ship_0_11 + ship_0_12 + ship_0_13 + ship_0_14 + ship_0_15 + ship_0_16 + ship_0_17 + ship_0_18 + ship_0_19 <= 95
 supply_1: ship_1_0 + ship_1_1 + ship_1_2 + ship_1_3 + ship_1_4 + ship_1_5 + ship_1_6 + ship_1_7 + ship_1_8 + ship_1_9 + ship_1_10 + ship_1_11 + ship_1_12 + ship_1_13 + ship_1_14 + ship_1_15 + ship_1_16 + ship_1_17 + ship_1_18 + ship_1_19 <= 125
 supply_2: ship_2_0 + ship_2_1 + ship_2_2 + ship_2_3 + ship_2_4 + ship_2_5 + ship_2_6 + ship_2_7 + ship_2_8 + ship_2_9 + ship_2_10 + ship_2_11 + ship_2_12 + ship_2_13 + ship_2_14 + ship_2_15 + ship_2_16 + ship_2_17 + ship_2_18 + ship_2_19 <= 106
 supply_3: ship_3_0 + ship_3_1 + ship_3_2 + ship_3_3 + ship_3_4 + ship_3_5 + ship_3_6 + ship_3_7 + ship_3_8 + ship_3_9 + ship_3_10 + ship_3_11 + ship_3_12 + ship_3_13 + ship_3_14 + ship_3_15 + ship_3_16 + ship_3_17 + ship_3_18 + ship_3_19 <= 92
 supply_4: ship_4_0 + ship_4_1 + ship_4_2 + ship_4_3 + ship_4_4 + ship_4_5 + ship_4_6 + ship_4_7 + ship_4_8 + ship_4_9 + ship_4_10 + ship_4_11 + ship_4_12 + ship_4_13 + ship_4_14 + ship_4_15 + ship_4_16 + ship_4_17 + ship_4_18 + ship_4_19 <= 94
 supply_5: ship_5_0 + ship_5_1 + ship_5_2 + ship_5_3 + ship_5_4 + ship_5_5 + ship_5_6 + ship_5_7 + ship_5_8 + ship_5_9 + ship_5_10 + ship_5_11 + ship_5_12 + ship_5_13 + ship_5_14 + ship_5_15 + ship_5_16 + ship_5_17 + ship_5_18 + ship_5_19 <= 95
 supply_6: ship_6_0 + ship_6_1 + ship_6_2 + ship_6_3 + ship_6_4 + ship_6_5 + ship_6_6 + ship_6_7 + ship_6_8 + ship_6_9 + ship_6_10 + ship_6_11 + ship_6_12 + ship_6_13 + ship_6_14 + ship_6_15 + ship_6_16 + ship_6_17 + ship_6_18 + ship_6_19 <= 91
 supply_7: ship_7_0 + ship_7_1 + ship_7_2 + ship_7_3 + ship_7_4 + ship_7_5 + ship_7_6 + ship_7_7 + ship_7_8 + ship_7_9 + ship_7_10 + ship_7_11 + ship_7_12 + ship_7_13 + ship_7_14 + ship_7_15 + ship_7_16 + ship_7_17 + ship_7_18 + ship_7_19 <= 118
 supply_8: ship_8_0 + ship_8_1 + ship_8_2 + ship_8_3 + ship_8_4 + ship_8_5 + ship_8_6 + ship_8_7 + ship_8_8 + ship_8_9 + ship_8_10 + ship_8_11 + ship_8_12 + ship_8_13 + ship_8_14 + ship_8_15 + ship_8_16 + ship_8_17 + ship_8_18 + ship_8_19 <= 90
 supply_9: ship_9_0 + ship_9_1 + ship_9_2 + ship_9_3 + ship_9_4 + ship_9_5 + ship_9_6 + ship_9_7 + ship_9_8 + ship_9_9 + ship_9_10 + ship_9_11 + ship_9_12 + ship_9_13 + ship_9_14 + ship_9_15 + ship_9_16 + ship_9_17 + ship_9_18 + ship_9_19 <= 107
 demand_0: ship_0_0 + ship_1_0 + ship_2_0 + ship_3_0 + ship_4_0 + ship_5_0 + ship_6_0 + ship_7_0 + ship_8_0 + ship_9_0 >= 37
 demand_1: ship_0_1 + ship_1_1 + ship_2_1 + ship_3_1 + ship_4_1 + ship_5_1 + ship_6_1 + ship_7_1 + ship_8_1 + ship_9_1 >= 38
 demand_2: ship_0_2 + ship_1_2 + ship_2_2 + ship_3_2 + ship_4_2 + ship_5_2 + ship_6_2 + ship_7_2 + ship_8_2 + ship_9_2 >= 33
 demand_3: ship_0_3 + ship_1_3 + ship_2_3 + ship_3_3 + ship_4_3 + ship_5_3 + ship_6_3 + ship_7_3 + ship_8_3 + ship_9_3 >= 55
 demand_4: ship_0_4 + ship_1_4 + ship_2_4 + ship_3_4 + ship_4_4 + ship_5_4 + ship_6_4 + ship_7_4 + ship_8_4 + ship_9_4 >= 49
 demand_5: ship_0_5 + ship_1_5 + ship_2_5 + ship_3_5 + ship_4_5 + ship_5_5 + ship_6_5 + ship_7_5 + ship_8_5 + ship_9_5 >= 35
 demand_6: ship_0_6 + ship_1_6 + ship_2_6 + ship_3_6 + ship_4_6 + ship_5_6 + ship_6_6 + ship_7_6 + ship_8_6 + ship_9_6 >= 41
 demand_7: ship_0_7 + ship_1_7 + ship_2_7 + ship_3_7 + ship_4_7 + ship_5_7 + ship_6_7 + ship_7_7 + ship_8_7 + ship_9_7 >= 39
 demand_8: ship_0_8 + ship_1_8 + ship_2_8 + ship_3_8 + ship_4_8 + ship_5_8 + ship_6_8 + ship_7_8 + ship_8_8 + ship_9_8 >= 32
 demand_9: ship_0_9 + ship_1_9 + ship_2_9 + ship_3_9 + ship_4_9 + ship_5_9 + ship_6_9 + ship_7_9 + ship_8_9 + ship_9_9 >= 35
 demand_10: ship_0_10 + ship_1_10 + ship_2_10 + ship_3_10 + ship_4_10 + ship_5_10 + ship_6_10 + ship_7_10 + ship_8_10 + ship_9_10 >= 35
 demand_11: ship_0_11 + ship_1_11 + ship_2_11 + ship_3_11 + ship_4_11 + ship_5_11 + ship_6_11 + ship_7_11 + ship_8_11 + ship_9_11 >= 38
 demand_12: ship_0_12 + ship_1_12 + ship_2_12 + ship_3_12 + ship_4_12 + ship_5_12 + ship_6_12 + ship_7_12 + ship_8_12 + ship_9_12 >= 46
 demand_13: ship_0_13 + ship_1_13 + ship_2_13 + ship_3_13 + ship_4_13 + ship_5_13 + ship_6_13 + ship_7_13 + ship_8_13 + ship_9_13 >= 35
 demand_14: ship_0_14 + ship_1_14 + ship_2_14 + ship_3_14 + ship_4_14 + ship_5_14 + ship_6_14 + ship_7_14 + ship_8_14 + ship_9_14 >= 51
 demand_15: ship_0_15 + ship_1_15 + ship_2_15 + ship_3_15 + ship_4_15 + ship_5_15 + ship_6_15 + ship_7_15 + ship_8_15 + ship_9_15 >= 38
 demand_16: ship_0_16 + ship_1_16 + ship_2_16 + ship_3_16 + ship_4_16 + ship_5_16 + ship_6_16 + ship_7_16 + ship_8_16 + ship_9_16 >= 50
 demand_17: ship_0_17 + ship_1_17 + ship_2_17 + ship_3_17 + ship_4_17 + ship_5_17 + ship_6_17 + ship_7_17 + ship_8_17 + ship_9_17 >= 52
 demand_18: ship_0_18 + ship_1_18 + ship_2_18 + ship_3_18 + ship_4_18 + ship_5_18 + ship_6_18 + ship_7_18 + ship_8_18 + ship_9_18 >= 39
 demand_19: ship_0_19 + ship_1_19 + ship_2_19 + ship_3_19 + ship_4_19 + ship_5_19 + ship_6_19 + ship_7_19 + ship_8_19 + ship_9_19 >= 44
End
