/* which projects to fund */
max: 9 plant + 5 depot + 6 shop;
budget: 6 plant + 3 depot + 5 shop <= 10;
shop <= plant;
bin plant, depot, shop;
